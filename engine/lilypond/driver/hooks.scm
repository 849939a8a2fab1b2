;;; Puts Partbook's code around procedures of LilyPond and Guile.

(define-module (partbook hooks)
  #:export (lily lilyponds-own? load-part around! before!
                 for-each-name without-places compile-quickly))

(define lily (resolve-module '(lily)))

(define data-folder (string-append ((module-ref lily 'ly:get-option) 'datadir) "/"))

(define (lilyponds-own? file)
  (string-prefix? data-folder file))

(define (load-part name)
  "Load one of the driver's files.  Return its module, or #f if this LilyPond lacks what it needs."
  (false-if-exception
   (begin (save-module-excursion
           (lambda () (primitive-load (string-append "../driver/" name ".scm"))))
          (resolve-module (list 'partbook (string->symbol name)) #f))))

(define (around! module name wrapper)
  "Replace the procedure NAME, if there is one, for all its callers.  WRAPPER
gets the original, and then the arguments."
  (let ((original (module-ref module name #f)))
    (when original
      (variable-set! (module-variable module name)
                     (lambda arguments (apply wrapper original arguments))))))

(define (before! module name hook)
  (around! module name
           (lambda (original . arguments)
             (apply hook arguments)
             (apply original arguments))))

(define (for-each-name procedure module wrapper . names)
  (for-each (lambda (name) (procedure module name wrapper)) names))

(define (without-places thunk)
  "Call THUNK while Guile's reader notes no places for messages, which fill a weak table."
  (let ((options (read-options)))
    (dynamic-wind (lambda () (read-disable 'positions))
                  thunk
                  (lambda () (read-options options)))))

(define (compile-quickly form)
  "Evaluate FORM through Guile's compiler.  Optimising would take more time than it saves."
  (apply (module-ref (resolve-interface '(system base compile)) 'compile) form #:env (current-module)
         (if (string=? (major-version) "2")
             '(#:opts (#:partial-eval? #f #:cse? #f #:licm? #f))
             '(#:optimization-level 1 #:warning-level 0))))
