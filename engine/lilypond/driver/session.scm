;;; Engraves one example in this process.  Its folder holds `partbook-example.ly', and gets
;;; `partbook.log', `partbook.reads', and `partbook.drawing' or LilyPond's own files.

(define-module (partbook session)
  #:use-module (lily)
  #:use-module (partbook fonts)
  #:use-module (partbook hooks)
  #:use-module (partbook reads)
  #:export (can-draw? begin-example! engrave end-session! close-files!))

(load-part "origins")
(load-part "versions")
(define drawing (load-part "drawing"))
(define can-draw? (module? drawing))
(define foot (load-part "foot"))
(define sound (load-part "sound"))

(define (set-options! options)
  "Unlike `ly:set-option', this takes options that accumulate, too."
  (let ((reset (module-ref lily 'ly:reset-options #f)))
    (if reset
        (reset options)
        (for-each (lambda (option) (ly:set-option (car option) (cdr option))) options))))

(define first-options (ly:all-options))

;; The command line has set this option, so it has the type that this version wants.
(define (formats name)
  (if (string? (assq-ref first-options 'separate-page-formats)) name (string->symbol name)))

(define (choose-output! output)
  (unless (eq? output 'drawing)
    (setenv "TMPDIR" (getcwd)))
  (case output
    ((drawing) (set-options! '((separate-page-formats . #f)))
               ((module-ref drawing 'start-drawing!) (open-output "partbook.drawing")))
    ((cairo) (set-options! `((backend . cairo) (separate-page-formats . ,(formats "svg")) (eps-box-padding . 3))))
    (else (set-options! '((backend . ps))))))

(define (without-settings!)
  (set-options! `((include-settings . ,(and (list? (ly:get-option 'include-settings)) '())))))

;; LilyPond seeds by the clock, and a picture must be the same in every build.
(define (seed-chance!)
  (let ((seed (or (assq-ref first-options 'random-seed) 1))
        (seed-lilypond (module-ref lily 'ly:set-rand-seed #f)))
    (set! *random-state* (seed->random-state seed))
    (when seed-lilypond
      (seed-lilypond seed))))

(define ports '())

(define (open-output name)
  (set! ports (cons (open-file name "wb") ports))
  (set-port-encoding! (car ports) "UTF-8")
  (car ports))

(define notes #f)

(define (begin-example! home output settings?)
  "Without SETTINGS?, the user's settings files are not included."
  (let ((log (open-fdes "partbook.log" (logior O_WRONLY O_CREAT O_TRUNC))))
    (dup2 log 2)
    (close-fdes log))
  (set! notes (open-output "partbook.reads"))
  (when foot
    ((module-ref foot 'note-roles-on!) notes))
  (when sound
    ((module-ref sound 'note-sound-on!) notes))
  (choose-output! output)
  (unless settings?
    (without-settings!))
  (seed-chance!)
  (start-noting! home notes))

;; An example can end its process in many ways, so only this mark means success.
(define depth 0)

(around! lily 'ly:parse-file
         (lambda (original name)
           (dynamic-wind (lambda () (set! depth (1+ depth)))
                         (lambda () (original name))
                         (lambda () (set! depth (1- depth))))
           (when (zero? depth)
             (display "end\n" notes)
             (flush-all-ports))))

(define (engrave)
  (let ((passed?
         (catch #t
           (lambda () (ly:parse-file "partbook-example.ly") #t)
           (lambda (key . arguments)
             (unless (eq? key 'ly-file-failed)
               (display "\nerror: " (current-error-port))
               (if (eq? key 'quit)
                   (display "the example called (exit)\n" (current-error-port))
                   (print-exception (current-error-port) #f key arguments)))
             #f))))
    (ly:check-expected-warnings)
    (flush-all-ports)
    passed?))

(define (end-session!)
  "Reset what LilyPond itself resets between files.  Return #f if that cannot be enough."
  (stop-noting!)
  (when can-draw?
    ((module-ref drawing 'stop-drawing!)))
  ((module-ref lily 'session-terminate))
  (let ((now (ly:all-options)))
    (set-options! (filter (lambda (option) (not (member option now))) first-options)))
  (restore-fonts!))

(define (close-files!)
  (for-each close-port ports)
  (set! ports '()))
