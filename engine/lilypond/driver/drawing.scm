;;; Takes the place of LilyPond's output, and writes its drawing commands: one a
;;; line, arguments separated by spaces, strings percent-encoded.

(define-module (partbook drawing)
  #:use-module (lily)
  #:use-module (partbook hooks)
  #:use-module (partbook origins)
  #:use-module (partbook reads)
  #:use-module (srfi srfi-1)
  #:export (start-drawing! stop-drawing!))

(define dump-stencil-as-EPS (module-ref (resolve-module '(lily framework-ps)) 'dump-stencil-as-EPS))

;; Without this port, LilyPond writes its own output.
(define drawing #f)
(define eps-count 0)
(define midi-count 0)
(define needs-ghostscript? #f)
(define music-fonts '())

(define (start-drawing! port)
  (set! drawing port)
  (set! eps-count 0)
  (set! midi-count 0)
  (forget-scores!)
  (set! music-fonts '()))

(define (stop-drawing!)
  (set! drawing #f))

(define encode ly:string-percent-encode)

(define (words items)
  (string-join (map (lambda (item)
                      (cond ((number? item) (ly:format "~5f" item))
                            ((symbol? item) (encode (symbol->string item)))
                            (item "1")
                            (else "0")))
                    items)))

(define (plain name)
  (cons name (lambda arguments (ly:format "~a ~a\n" name (words arguments)))))

(define (postscript-only name)
  (cons name (lambda arguments (set! needs-ghostscript? #t) "")))

;; A glyph is (advance extent x y name); later versions put an index before
;; the name, and a CID-keyed font has a number for a name.
(define (glyph-words glyph)
  (let ((name (last glyph)))
    (ly:format "~5f ~5f ~5f ~a" (car glyph) (caddr glyph) (cadddr glyph)
               (if (string? name) (encode name) name))))

(define (glyph-string font name size cid? glyphs file face text . rest)
  (ly:format "glyph-string ~a ~a ~5f ~a ~a ~a\n" (encode file) face size (if cid? 1 0) (encode text)
             (string-join (map glyph-words glyphs))))

(define (area x y)
  (words (map bounded (list (car x) (car y) (cdr x) (cdr y)))))

(define (url-link url x y)
  (ly:format "url-link ~a ~a\n" (area x y) (encode url)))

(define first-page 1)

(define (page-link page x y)
  (if (integer? page) (ly:format "page-link ~a ~a\n" (area x y) (- page first-page -1)) ""))

;; `foot.scm' marks the parts of a page.
(define (start-group-node attributes)
  (let ((part (and (list? attributes) (assq-ref attributes 'partbook-part))))
    (if part (ly:format "part ~a\n" part) "")))

(define (file-and-size font)
  (or (assq-ref music-fonts font)
      (let* ((name (ly:font-file-name font))
             (file (if (string-suffix? ".otf" name) name (string-append name ".otf")))
             (text (ly:format "~a ~5f" (encode (or (ly:find-file file) file))
                              (* (ly:font-magnification font) (ly:font-design-size font)))))
        (set! music-fonts (acons font text music-fonts))
        text)))

(define (named-glyph font glyph)
  (ly:format "named-glyph ~a ~a\n" (file-and-size font) (encode glyph)))

(define* (path thickness steps #:optional (cap 'round) (join 'round) (fill? #f))
  (ly:format "path ~a ~a\n" (words (list thickness cap join fill?)) (words steps)))

(define commands
  `((settranslation . ,(lambda (x y) (ly:format "at ~5f ~5f\n" x y)))
    (round-filled-box
     . ,(lambda (left right bottom top blot)
          (ly:format "round-filled-box ~5f ~5f ~5f ~5f ~5f\n" left right bottom top blot)))
    (polygon . ,(lambda (points blot fill?)
                  (ly:format "polygon ~a\n" (words (cons* blot fill? points)))))
    (glyph-string . ,glyph-string)
    (named-glyph . ,named-glyph)
    (path . ,path)
    (url-link . ,url-link)
    (page-link . ,page-link)
    (start-group-node . ,start-group-node)
    (grob-cause . ,grob-cause)
    ,@(map plain '(draw-line dashed-line circle ellipse partial-ellipse setcolor resetcolor
                             setrotation resetrotation setscale resetscale))
    ,@(map postscript-only '(embedded-ps eps-file png-file))))

;; What the PostScript back end draws and we do not know must not vanish.
(define all-commands
  (let ((invisible '(reset-grob-cause no-origin resettranslation end-group-node)))
    (append commands
            (filter-map (lambda (entry)
                          (and (not (assq (car entry) commands))
                               (not (memq (car entry) invisible))
                               (postscript-only (car entry))))
                        (@ (lily output-ps) stencil-dispatch-alist)))))

(define (bounded edge)
  "An empty stencil has infinite edges, and printing one would make LilyPond warn."
  (if (finite? edge) edge 0))

(define (noticeable top)
  "A system's top is often 0 but for a rounding error.  lilypond-book rounds that up to a point, and TeX's pages depend on it."
  (if (< 0 top 0.001) 0.001 top))

(define (write-system stencil paper)
  (let ((x (ly:stencil-extent stencil X))
        (y (ly:stencil-extent stencil Y)))
    (display (ly:format "system ~a\n"
                        (words (list (ly:output-def-lookup paper 'output-scale)
                                     (bounded (car x)) (bounded (car y))
                                     (bounded (cdr x)) (noticeable (bounded (cdr y))))))
             drawing))
  (set! needs-ghostscript? #f)
  (ly:outputter-dump-stencil (ly:make-paper-outputter drawing all-commands) stencil)
  (when needs-ghostscript?
    (set! eps-count (1+ eps-count))
    (let ((name (ly:format "partbook-system-~a" eps-count)))
      (write-eps paper stencil name)
      (display (ly:format "eps ~a.eps\n" name) drawing))))

(define (write-eps paper stencil name)
  (unwatched (lambda () (dump-stencil-as-EPS paper stencil name #t))))

(define (output-stencils name stencils header paper formats)
  (set! first-page (ly:output-def-lookup paper 'first-page-number 1))
  (for-each (lambda (stencil) (write-system stencil paper)) stencils))

;; A preview or clip is the picture only if there are no pages.  Otherwise it is
;; a file that the example may go on to read.
(define (output-stencil name stencil paper formats)
  (if (ly:get-option 'print-pages)
      (write-eps paper stencil name)
      (write-system stencil paper)))

(define (while-drawing replacement)
  (lambda (original . arguments)
    (apply (if drawing replacement original) arguments)))

(define replacements '())

;; An example, or the command line, may choose any back end.  A replacement that
;; was made during an example is taken back after it, like any other change.
(define (take-output! . arguments)
  (let ((framework (resolve-module (list 'lily (symbol-append 'framework- (ly:get-option 'backend))))))
    (unless (memq (module-ref framework 'output-stencils) replacements)
      (around! framework 'output-stencils (while-drawing output-stencils))
      (around! framework 'output-stencil (while-drawing output-stencil))
      (set! replacements (cons (module-ref framework 'output-stencils) replacements)))))

(take-output!)
(before! lily 'ly:book-process take-output!)
(before! lily 'ly:book-process-to-systems take-output!)

;; An example may choose any names for its MIDI files; ours tell their order.
(around! lily 'ly:performance-write
         (lambda (original performance name . rest)
           (when drawing
             (set! midi-count (1+ midi-count))
             (display "midi\n" drawing))
           (apply original performance
                  (if drawing (ly:format "partbook-~a.midi" midi-count) name)
                  rest)))
