;;; What LilyPond prints at the foot of a page.  Music that is cut into systems has no
;;; pages, so its footnotes and copyright follow as further systems, with any output.
;;; A line `roles' among the example's notes says what each system is.

(define-module (partbook foot)
  #:use-module (lily)
  #:use-module (partbook hooks)
  #:use-module (srfi srfi-1)
  #:export (note-roles-on!))

(define notes #f)

(define (note-roles-on! port)
  (set! notes port))

(define (set-text paper text . headers)
  (interpret-markup paper
                    (append (headers-property-alist-chain headers) (layout-extract-page-properties paper))
                    text))

(define (footnote-grobs system)
  (let* ((grob (ly:prob-property system 'system-grob #f))
         (footnotes (and grob (ly:grob-object grob 'footnotes-after-line-breaking))))
    (if (ly:grob-array? footnotes) (ly:grob-array->list footnotes) '())))

(define (has-footnotes? system)
  (or (pair? (footnote-grobs system)) (pair? (ly:prob-property system 'footnotes))))

;; The system is drawn already, with a pointer that leads to nothing.
(define (add-mark! system grob mark)
  (ly:grob-set-property! grob 'text mark)
  (ly:grob-set-property! grob 'annotation-line #f)
  (ly:grob-set-property! grob 'annotation-balloon #f)
  (let ((place (lambda (axis) (ly:grob-relative-coordinate grob (ly:grob-system grob) axis)))
        (stencil (and (ly:grob-property grob 'stencil #f) (ly:balloon-interface::print grob))))
    (when (ly:stencil? stencil)
      (ly:prob-set-property! system 'stencil
                             (ly:stencil-add (ly:prob-property system 'stencil)
                                             (ly:stencil-translate stencil (cons (place X) (place Y))))))))

(define (footnotes-of system paper next-mark!)
  "Put the marks into SYSTEM, and return the stencil of its footnotes."
  (define (marked mark text)
    (ly:stencil-combine-at-edge (ly:stencil-translate-axis (set-text paper mark) 0.6 Y) X RIGHT text 0.2))
  (define (in-music grob)
    (let ((text (set-text paper (ly:grob-property grob 'footnote-text ""))))
      (if (ly:grob-property grob 'automatically-numbered #f)
          (let ((mark (next-mark!)))
            (add-mark! system grob mark)
            (marked mark text))
          text)))
  ;; A markup looks its mark up only when it is written.
  (define (in-markup key numbered? text)
    (if numbered?
        (let ((mark (next-mark!)))
          (ly:output-def-set-variable! paper 'number-footnote-table
                                       (acons key (set-text paper mark)
                                              (ly:output-def-lookup paper 'number-footnote-table '())))
          (marked mark text))
        text))
  (stack-stencils Y DOWN 0.5
                  (append (map-in-order in-music (footnote-grobs system))
                          (map-in-order (lambda (footnote) (apply in-markup footnote))
                                        (ly:prob-property system 'footnotes)))))

;; Each of the next two gives a list of (ROLE . STENCIL).
(define (footnote-systems systems paper)
  (define count -1)
  (define (next-mark!)
    (set! count (1+ count))
    ((ly:output-def-lookup paper 'footnote-numbering-function) count))
  (concatenate
   (map-in-order (lambda (system index)
                   (if (has-footnotes? system)
                       (list (cons (ly:format "footnotes:~a" index) (footnotes-of system paper next-mark!)))
                       '()))
                 systems (iota (length systems)))))

(define (copyright-in header)
  (let ((text (and (module? header) (module-ref header 'copyright #f))))
    (and (markup? text) text)))

(define (copyright-systems book systems paper)
  (define (centred stencil)
    (let ((width (apply max 0 (map (lambda (system) (cdr (ly:stencil-extent (ly:prob-property system 'stencil) X)))
                                   systems)))
          (extent (ly:stencil-extent stencil X)))
      (ly:stencil-translate-axis stencil (- (max 0 (/ (- width (interval-length extent)) 2)) (car extent)) X)))
  (filter-map (lambda (header)
                (let ((stencil (set-text paper (copyright-in header) header)))
                  (and (not (ly:stencil-empty? stencil))
                       (positive? (interval-length (ly:stencil-extent stencil Y)))
                       (cons "copyright" (centred stencil)))))
              (delete-duplicates (filter copyright-in (map ly:book-header (cons book (reverse (ly:book-book-parts book)))))
                                 (lambda (a b) (equal? (copyright-in a) (copyright-in b))))))

;; A title is text after which LilyPond would not break the page.
(define (role-of system)
  (cond ((ly:prob-property system 'system-grob #f) "music")
        ((symbol? (ly:prob-property system 'page-break-permission)) "text")
        (else "title")))

(define current-book (make-fluid #f))

(around! lily 'ly:book-process-to-systems
         (lambda (original book . rest)
           (with-fluids ((current-book book))
             (apply original book rest))))

(around! lily 'generate-system-stencils
         (lambda (original paper-book)
           (let* ((systems (ly:paper-book-systems paper-book))
                  (paper (ly:paper-book-paper paper-book))
                  (book (fluid-ref current-book))
                  (added (append (if (any has-footnotes? systems) (footnote-systems systems paper) '())
                                 (if (and book (pair? systems)) (copyright-systems book systems paper) '()))))
             (when notes
               (display (string-append "roles " (string-join (append (map role-of systems) (map car added)) ",") "\n")
                        notes))
             (append (original paper-book) (map cdr added)))))

;; The foot of a whole page is marked, so that a web page can close the gap above it.
(define (marker part)
  `(output-attributes ((partbook-part . ,part)) ()))

(define (mark-foot! page paper-book paper)
  (let ((foot (ly:prob-property page 'foot-stencil))
        (part (if (and (eqv? (ly:prob-property page 'page-number) (ly:output-def-lookup paper 'first-page-number))
                       (any copyright-in (ly:paper-book-scopes paper-book)))
                  'copyright-foot
                  'foot)))
    (when (ly:stencil? foot)
      (ly:prob-set-property! page 'foot-stencil
                             (ly:make-stencil (list 'combine-stencil (marker part) (ly:stencil-expr foot) (marker 'body))
                                              (ly:stencil-extent foot X) (ly:stencil-extent foot Y))))))

(define (within-paper stencil paper)
  "Markup may claim empty room beyond the paper's edge, for which the book would shrink the page."
  (let ((x (ly:stencil-extent stencil X))
        (width (ly:output-def-lookup paper 'paper-width)))
    (if (> (cdr x) width)
        (ly:make-stencil (ly:stencil-expr stencil)
                         (cons (car x) (max (car x) (- width (max 0 (car x)))))
                         (ly:stencil-extent stencil Y))
        stencil)))

(around! (resolve-module '(lily page)) 'page-stencil
         (lambda (original page)
           (let* ((paper-book (ly:prob-property page 'paper-book))
                  (paper (ly:paper-book-paper paper-book)))
             (when (and (ly:output-def-lookup paper 'partbook-whole-pages #f)
                        (not (ly:stencil? (ly:prob-property page 'stencil))))
               (mark-foot! page paper-book paper)
               (ly:prob-set-property! page 'stencil (within-paper (original page) paper)))
             (original page))))
