;;; Turns LilyPond into a server, and keeps its examples apart.
;;;
;;; A request on standard input is `(FOLDER HOME OUTPUT SETTINGS? SECONDS MEGABYTES)',
;;; and an answer a line `partbook EVENT VALUE CLOCK'.  A running LilyPond cannot
;;; change its search path, so that leads through the folder `current', and each
;;; example's folder takes this name in turn.
;;;
;;; A process takes another example only if the last one has left nothing behind:
;;; it ran only harmless code, said nothing, and all of LilyPond's data are as they
;;; were.  The ways to get a fresh process, the best first:
;;;   forks  This one forks it.  It never starts Pango itself, whose threads a
;;;          fork would leave behind.
;;;   apart  The same, for every example.  The others are held against this.
;;;   turns  This one takes the examples, and Partbook starts another.
;;;   once   LilyPond's own main program engraves a single example.

(define-module (partbook server)
  #:use-module (lily)
  #:use-module (partbook fonts)
  #:use-module (partbook hooks)
  #:use-module (partbook memory)
  #:use-module (partbook session)
  #:export (serve))

;; Examples may read standard input and write standard output.
(define requests (fdopen (dup->fdes 0) "r"))
(define answers (fdopen (dup->fdes 1) "w"))
(define first-log (dup->fdes 2))
(define own-folder (getcwd))

(let ((nothing (open-fdes (if (file-exists? "/dev/null") "/dev/null" "NUL") O_RDWR)))
  (dup2 nothing 0)
  (dup2 nothing 1))

(define (say event value)
  (simple-format answers "\npartbook ~a ~a ~a\n" event value
                 (/ (get-internal-real-time) 1.0 internal-time-units-per-second))
  (force-output answers))

(define (read-request port)
  (set-port-encoding! port "UTF-8")
  (let ((request (read port)))
    (when (eof-object? request)
      (primitive-_exit 0))
    request))

(define (take-request)
  (let ((request (read-request requests)))
    (rename-file (car request) "current")
    request))

(define (give-back request)
  (rename-file "current" (car request)))

(define largest-file (* 256 1024 1024))

(define (enter! folder home output settings? seconds megabytes)
  (false-if-exception
   (let ((bytes (* 1024 1024 megabytes)))
     ;; Partbook keeps the time; this ends the example if Partbook is gone.
     (alarm (+ seconds 5))
     (setrlimit 'fsize largest-file largest-file)
     (setrlimit 'core 0 0)
     (setrlimit 'as bytes bytes)))
  (chdir "current")
  (begin-example! home output settings?))

(define code (and (and-map load-part '("harmless" "shortcuts" "undo")) (load-part "code")))
(define unchanged? #f)

(define (remember-state!)
  (set! unchanged? (or (false-if-exception ((module-ref (load-part "state") 'remember-state)))
                       (const #f))))

(define (take-turn request)
  "Engrave an example, and return whether this process may take another."
  (when code
    ((module-ref code 'forget-code!)))
  (apply enter! request)
  (let ((clean? (and (engrave)
                     unchanged?
                     code
                     (not ((module-ref code 'ran-unknown-code?)))
                     ;; LilyPond gives some warnings only once in a process.
                     (zero? (stat:size (stat 2)))
                     (end-session!)
                     (unchanged?))))
    (close-files!)
    (dup2 first-log 2)
    (chdir own-folder)
    (false-if-exception (alarm 0))
    clean?))

;; Only an example that outlasts this many microseconds collects garbage.
(define collection-delay 700000)

(define (run-child requests done)
  (sigaction SIGVTALRM (lambda (signal) (collect! #t)))
  (start-fonts!)
  (let next ()
    (let ((request (read-request requests)))
      (setitimer ITIMER_VIRTUAL 0 0 0 collection-delay)
      (when (and (take-turn request) (has-room?))
        (setitimer ITIMER_VIRTUAL 0 0 0 0)
        (newline done)
        (force-output done)
        (collect! #f)
        (next)))))

(define (start-child)
  "Return its process id, the port for its requests, and that of its answers."
  (make-room!)
  (let* ((in (pipe))
         (out (pipe))
         (pid (primitive-fork)))
    (when (zero? pid)
      (for-each close-port (list requests answers (cdr in) (car out)))
      (false-if-exception (run-child (car in) (cdr out)))
      (primitive-_exit 0))
    (close-port (car in))
    (close-port (cdr out))
    (set-port-encoding! (cdr in) "UTF-8")
    (list pid (cdr in) (car out))))

(define (end-child pid to from)
  "Return the signal that ended it, or 0."
  (false-if-exception (close-port to))
  (close-port from)
  (or (status:term-sig (cdr (waitpid pid))) 0))

(define (ask-child request pid to from)
  "Return #f if the child lives on, and else the signal that ended it."
  (say "started" pid)
  (false-if-exception (begin (write request to) (force-output to)))
  (and (eof-object? (read-char from))
       (end-child pid to from)))

(define (serve-forks share?)
  (when share?
    (remember-state!))
  (let next ((child #f))
    (let* ((request (take-request))
           (child (or child (start-child)))
           (signal (apply ask-child request child)))
      (give-back request)
      (say "finished" (or signal 0))
      (next (and (not signal) child)))))

(define (serve-turns)
  (remember-state!)
  (start-fonts!)
  (let next ()
    (let ((request (take-request)))
      (say "started" (getpid))
      (let ((clean? (take-turn request)))
        (give-back request)
        (say (if clean? "finished" "retired") 0)
        (if clean? (next) (primitive-_exit 0))))))

(define (can-fork?)
  (false-if-exception
   (let ((pid (primitive-fork)))
     (if (zero? pid) (primitive-_exit 0) (waitpid pid)))))

;; The declarations ask for fonts that they do not use, which would start Pango.
(define (read-declarations)
  (let* ((variable (module-variable lily 'ly:reset-all-fonts))
         (original (variable-ref variable)))
    (variable-set! variable (const #f))
    (without-places (lambda () (ly:parse-init "declarations-init.ly")))
    (variable-set! variable original)))

(define (serve best)
  "Serve in the way BEST, or in the next that this system allows."
  (say "begun" (if can-draw? "drawing" "cairo"))
  (let ((way (if (and (eq? best 'forks) (not (can-fork?))) 'turns best)))
    (when (memq way '(forks apart))
      (collect! #f))
    (unless (eq? way 'once)
      (read-declarations))
    ;; What LilyPond has said so far would else stand in every example's log.
    (flush-all-ports)
    (say "ready" way)
    (case way
      ((forks apart) (serve-forks (eq? way 'forks)))
      ((turns) (serve-turns))
      (else (let ((request (take-request)))
              (say "started" (getpid))
              (apply enter! request))))))
