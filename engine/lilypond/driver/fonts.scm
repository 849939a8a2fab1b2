;;; Finding fonts costs more than engraving a short example, so an example keeps
;;; those of the last.  But a loaded text font is bound to one output scale.

(define-module (partbook fonts)
  #:use-module (lily)
  #:use-module (partbook hooks)
  #:export (start-fonts! restore-fonts!))

(define started? #f)
(define scale #f)
(define added? #f)
(define borrowed? #f)
(define reset-all-fonts ly:reset-all-fonts)

(define (start-fonts!)
  "This starts Pango, after which the process must not fork."
  (set! started? #t)
  (set! scale #f)
  (reset-all-fonts))

(define (restore-fonts!)
  "Leave only installed fonts to the next example.  Return #f if that cannot be done."
  (when borrowed?
    (set! borrowed? #f)
    (forget-fonts!))
  (not added?))

;; Starting afresh would also forget the fonts that the example has added.
(define (forget-fonts!)
  (unless added?
    (start-fonts!)))

;; LilyPond asks for this when the scale may change.  `check-scale' sees whether it does.
(around! lily 'ly:reset-all-fonts
         (lambda (original)
           (when (or added? (not started?))
             (start-fonts!))))

(define (check-scale paper)
  (let ((wanted (ly:output-def-lookup paper 'output-scale)))
    (when (and scale (not (eqv? wanted scale)))
      (forget-fonts!))
    (set! scale wanted)))

(define in-book? (make-fluid #f))

(define (processing-book original book default-paper . rest)
  (check-scale (or (ly:book-paper book) default-paper))
  (with-fluids ((in-book? #t))
    (apply original book default-paper rest)))

;; Code can set text while the file is still being parsed.
(define (setting-text layout . rest)
  (when (and (not (fluid-ref in-book?)) (ly:output-def? layout))
    (check-scale layout)))

(define (adding-fonts name)
  (forget-fonts!)
  (set! added? #t))

;; LilyPond keeps a music font by its name, which may lead to another file for the next example.
(around! lily 'ly:find-file
         (lambda (original . arguments)
           (let ((file (apply original arguments)))
             (when (and file (string-suffix? ".otf" file) (not (lilyponds-own? file)))
               (set! borrowed? #t))
             file)))

(before! lily 'ly:system-font-load (lambda (name) (ly:find-file (string-append name ".otf"))))

(for-each-name around! lily processing-book 'ly:book-process 'ly:book-process-to-systems)
(for-each-name before! lily setting-text 'interpret-markup 'ly:paper-get-font
               'ly:text-interface::interpret-markup 'ly:text-interface::interpret-string)
(for-each-name before! lily adding-fonts 'ly:font-config-add-font 'ly:font-config-add-directory)
