;;; Speeds up the script with which LilyPond documents itself.  That spends most
;;; of its time on sorting names, with an interpreted comparison.

(define-module (partbook documentation)
  #:use-module (partbook hooks))

(define (forms-in port)
  (let ((form (read port)))
    (if (eof-object? form) '() (cons form (forms-in port)))))

(define (load-compiling name)
  (false-if-exception
   (begin (compile-quickly `(begin ,@(call-with-input-file (%search-load-path name) forms-in #:encoding "UTF-8")))
          #t)))

(around! the-root-module 'primitive-load-path
         (lambda (original name . rest)
           (or (and (equal? name "lily/lily-sort") (load-compiling name))
               (apply original name rest))))
