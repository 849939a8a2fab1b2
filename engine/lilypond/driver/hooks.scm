;;; Puts Partbook's code around procedures of LilyPond and Guile.

(define-module (partbook hooks)
  #:export (lily load-part around! before!))

(define lily (resolve-module '(lily)))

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
