;;; Runs inside LilyPond and turns it into a server of drawing commands.
;;;
;;; LilyPond starts once and engraves `warm-up.ly', which loads its fonts and
;;; modules and proves that the hooks below still exist.  Then each line on
;;; standard input, `KIND MEGABYTES FOLDER NAME SECONDS', asks for NAME.ly to be
;;; engraved.  That happens in a forked child, so an example cannot take the
;;; server down.  An example of the kind `alone' has a child to itself, and so
;;; leaves nothing behind for the next one.  Forking costs about as much as a
;;; short example, so those of the kind `shared' take turns in one child.
;;;
;;; The child writes NAME.log and NAME.drawing: one command a line, arguments
;;; separated by spaces, strings percent-encoded.

(define-module (partbook driver)
  #:use-module (lily)
  #:use-module (ice-9 rdelim)
  #:use-module (srfi srfi-1))

(define framework (resolve-module '(lily framework-ps)))
(define lily (resolve-module '(lily)))
(define example-name #f)
(define drawing #f)
(define eps-count 0)
(define midi-count 0)
(define needs-ghostscript? #f)
(define files-read '())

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

(define (glyph-string font name size cid? glyphs file face . rest)
  (ly:format "glyph-string ~a ~a ~5f ~a ~a\n" (encode file) face size (if cid? 1 0)
             (string-join (map glyph-words glyphs))))

(define (named-glyph font glyph)
  (ly:format "named-glyph ~a ~5f ~a\n" (encode (ly:font-file-name font))
             (* (ly:font-magnification font) (ly:font-design-size font))
             (encode glyph)))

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
    ,@(map plain '(draw-line dashed-line circle ellipse partial-ellipse setcolor resetcolor
                             setrotation resetrotation setscale resetscale))
    ,@(map postscript-only '(embedded-ps eps-file png-file))))

;; What the PostScript back end draws and we do not know must not vanish.
(define all-commands
  (let ((invisible '(grob-cause reset-grob-cause no-origin url-link page-link
                                resettranslation start-group-node end-group-node)))
    (append commands
            (filter-map (lambda (entry)
                          (and (not (assq (car entry) commands))
                               (not (memq (car entry) invisible))
                               (postscript-only (car entry))))
                        (@ (lily output-ps) stencil-dispatch-alist)))))

(define (bounded edge)
  "An empty stencil has infinite edges, and printing one would make LilyPond warn."
  (if (finite? edge) edge 0))

(define (write-system stencil paper)
  (let ((x (ly:stencil-extent stencil X))
        (y (ly:stencil-extent stencil Y)))
    (display (ly:format "system ~a\n"
                        (words (list (ly:output-def-lookup paper 'output-scale)
                                     (bounded (car x)) (bounded (car y))
                                     (bounded (cdr x)) (bounded (cdr y)))))
             drawing))
  (set! needs-ghostscript? #f)
  (ly:outputter-dump-stencil (ly:make-paper-outputter drawing all-commands) stencil)
  (when needs-ghostscript?
    (set! eps-count (1+ eps-count))
    (let ((name (ly:format "~a-system-~a" example-name eps-count)))
      ((module-ref framework 'dump-stencil-as-EPS) paper stencil name #t)
      (display (ly:format "eps ~a.eps\n" name) drawing))))

(define (output-stencils name stencils header paper formats)
  (set! files-read (append (ly:source-files) files-read))
  (for-each (lambda (stencil) (write-system stencil paper)) stencils))

;; A preview or clip is the picture only if there are no pages.  Otherwise it is
;; a file that the example may go on to read.
(define (output-stencil name stencil paper formats)
  (if (ly:get-option 'print-pages)
      ((module-ref framework 'dump-stencil-as-EPS) paper stencil name #t)
      (output-stencils name (list stencil) #f paper formats)))

;; An example may choose any name for its output; ours must not clash.
(define (rename-midi-files!)
  (let ((original ly:performance-write))
    (variable-set! (module-variable lily 'ly:performance-write)
                   (lambda (performance name . rest)
                     (set! midi-count (1+ midi-count))
                     (display "midi\n" drawing)
                     (apply original performance
                            (ly:format "~a-~a.midi" example-name midi-count) rest)))))

(define (before! module name hook)
  "Make the procedure NAME, if there is one, call HOOK with its arguments first."
  (let ((original (module-ref module name #f)))
    (when original
      (variable-set! (module-variable module name)
                     (lambda arguments
                       (apply hook arguments)
                       (apply original arguments))))))

(define (note-file-read file . rest)
  (when (string? file)
    (set! files-read (cons file files-read))))

;; Finding fonts costs more than engraving a short example, so children keep
;; those of the warm-up.  A loaded text font is bound to one output scale and
;; one set of installed fonts; an example that changes either starts afresh.
(define warm-scale #f)

(define (forget-fonts . arguments)
  (set! warm-scale 'forgotten)
  (ly:reset-all-fonts))

(define first-book? #t)

(define (check-scale book default-paper . rest)
  (let ((scale (ly:output-def-lookup (or (ly:book-paper book) default-paper) 'output-scale)))
    (when (and (number? warm-scale) (not (eqv? scale warm-scale)))
      (forget-fonts)
      (when first-book?
        (set! warm-scale #f)))
    (set! warm-scale (or warm-scale scale))
    (set! first-book? #f)))

(define (install-hooks!)
  (for-each (lambda (name) (module-ref framework name))
            '(output-stencils output-stencil dump-stencil-as-EPS))
  (module-set! framework 'output-stencils output-stencils)
  (module-set! framework 'output-stencil output-stencil)
  (rename-midi-files!)
  (before! lily 'ly:book-process check-scale)
  (before! lily 'ly:book-process-to-systems check-scale)
  (before! lily 'ly:font-config-add-font forget-fonts)
  (before! lily 'ly:font-config-add-directory forget-fonts)
  (for-each (lambda (name) (before! lily name note-file-read))
            '(ly:find-file ly:gulp-file ly:gulp-file-utf8)))

(define (engrave name)
  (set! example-name name)
  (set! files-read '())
  (set! first-book? #t)
  (set! midi-count 0)
  (set! drawing (open-file (string-append name ".drawing") "w"))
  (let ((passed? (catch 'ly-file-failed
                        (lambda () (ly:parse-file (string-append name ".ly")) #t)
                        (lambda arguments #f))))
    (ly:check-expected-warnings)
    (for-each (lambda (file) (display (ly:format "read ~a\n" (encode file)) drawing))
              (delete-duplicates files-read))
    (when passed? (display "end\n" drawing))
    (close-port drawing)
    passed?))

(define (say word value)
  (display (ly:format "\npartbook ~a ~a\n" word value))
  (force-output))

;; Most examples end before collecting garbage could pay off.  Only those
;; that outlast this many microseconds collect any.
(define collection-delay 700000)

(define collecting? #t)

(define (collect! wanted?)
  (unless (eq? wanted? collecting?)
    (set! collecting? wanted?)
    (if wanted? (gc-enable) (gc-disable))))

(define (delay-collection)
  (collect! #f)
  (sigaction SIGVTALRM (lambda (signal) (collect! #t)))
  (setitimer ITIMER_VIRTUAL 0 0 0 collection-delay))

(define most-garbage (* 100 1024 1024))

(define (resume-collection)
  "Return whether there is enough garbage to collect."
  (setitimer ITIMER_VIRTUAL 0 0 0 0)
  (collect! #t)
  (> (assq-ref (gc-stats) 'heap-allocated-since-gc) most-garbage))

(define largest-file (* 256 1024 1024))

(define (prepare-child megabytes)
  (dup2 (open-fdes "/dev/null" O_RDONLY) 0)
  (dup2 (open-fdes "/dev/null" O_WRONLY) 1)
  (setrlimit 'fsize largest-file largest-file)
  (setrlimit 'core 0 0)
  (let ((bytes (* 1024 1024 (string->number megabytes))))
    (false-if-exception (setrlimit 'as bytes bytes))))

(define (engrave-in-child folder name seconds)
  (let ((passed?
         (catch #t
           (lambda ()
             (chdir folder)
             (let ((log (open-fdes (string-append name ".log") (logior O_WRONLY O_CREAT O_TRUNC))))
               (dup2 log 2)
               (close-fdes log))
             ;; Partbook keeps the time; this ends the child if Partbook is gone.
             (alarm (+ (string->number seconds) 5))
             (delay-collection)
             (engrave name))
           (lambda (key . arguments)
             (display "\nerror: " (current-error-port))
             (if (eq? key 'quit)
                 (display "the example called (exit)\n" (current-error-port))
                 (print-exception (current-error-port) #f key arguments))
             #f))))
    (flush-all-ports)
    (alarm 0)
    passed?))

(define first-options (ly:all-options))

(define (end-session)
  ((module-ref lily 'session-terminate))
  (for-each (lambda (option) (ly:set-option (car option) (cdr option))) first-options))

(define (fork-child megabytes work)
  (let ((pid (primitive-fork)))
    (when (zero? pid)
      (false-if-exception (begin (prepare-child megabytes) (work)))
      (primitive-_exit 0))
    pid))

(define (ending-signal pid)
  (or (status:term-sig (cdr (waitpid pid))) 0))

(define (engrave-alone megabytes . request)
  (let ((pid (fork-child megabytes (lambda () (apply engrave-in-child request)))))
    (say "started" pid)
    (ending-signal pid)))

;; The shared child answers each request with a line.  After a failure, or with
;; fonts that cannot be kept, it ends instead.
(define (take-turns requests answers)
  (let ((request (read requests)))
    (when (and (pair? request) (apply engrave-in-child request) (number? warm-scale))
      (end-session)
      (newline answers)
      (force-output answers)
      (when (resume-collection)
        (gc))
      (take-turns requests answers))))

;; Its process id, the port for its requests, and the port of its answers.
(define shared-child #f)

(define (start-shared-child megabytes)
  (let* ((requests (pipe))
         (answers (pipe))
         (pid (fork-child megabytes
                          (lambda ()
                            (close-port (cdr requests))
                            (take-turns (car requests) (cdr answers))))))
    (close-port (car requests))
    (close-port (cdr answers))
    (list pid (cdr requests) (car answers))))

(define (engrave-shared megabytes . request)
  (set! shared-child (or shared-child (start-shared-child megabytes)))
  (let ((pid (first shared-child))
        (requests (second shared-child))
        (answers (third shared-child)))
    (say "started" pid)
    (write request requests)
    (force-output requests)
    (cond ((eof-object? (read-line answers))
           (set! shared-child #f)
           (close-port requests)
           (close-port answers)
           (ending-signal pid))
          (else 0))))

(define (serve)
  (let ((line (read-line)))
    (unless (eof-object? line)
      (let ((request (string-split line #\space)))
        (say "finished"
             (apply (if (equal? (car request) "shared") engrave-shared engrave-alone) (cdr request))))
      (serve))))

(define (warm-up)
  (ly:reset-all-fonts)
  (ly:parse-init "declarations-init.ly")
  (unless (engrave "warm-up")
    (primitive-_exit 1))
  (end-session))

(install-hooks!)
(gc-disable)
(warm-up)
(gc-enable)
(gc)
(say "ready" (encode (ly:get-option 'datadir)))
(serve)
(primitive-_exit 0)
