;;; Spares Guile work that every example, or every process, would repeat.  None of
;;; it changes a result.

(define-module (partbook shortcuts)
  #:use-module (lily)
  #:use-module (partbook hooks)
  #:use-module (srfi srfi-1)
  #:export (literal? literal-value in-every-example? expand-once))

(define quote-variable (module-variable the-root-module 'quote))

(define (literal? form)
  (or (number? form) (string? form) (boolean? form)
      (and (pair? form) (eq? (car form) 'quote) (pair? (cdr form)) (null? (cddr form))
           (eq? (module-variable (current-module) 'quote) quote-variable))))

(define (literal-value form)
  (if (pair? form) (cadr form) form))

;; Examples can share the expressions of these, since none of their constants is handed on.
(define repeated-files
  (filter-map ly:find-file '("init.ly" "lilypond-book-preamble.ly")))

(define (in-every-example? file)
  (member file repeated-files))

;; By the place in one of those files: the expression there, and its length in bytes.
(define readings (make-hash-table))

;; The parser opens a port for each expression.
(define (read-once read port)
  (let* ((place (list (port-line port) (port-column port) (port-filename port)))
         (known (hash-ref readings place)))
    (cond (known (seek port (cdr known) SEEK_SET)
                 (car known))
          (else (let ((form (read port)))
                  (hash-set! readings place (cons form (ftell port)))
                  form)))))

(around! the-root-module 'read
         (lambda (read . arguments)
           (if (and (pair? arguments) (port? (car arguments)) (not (file-port? (car arguments)))
                    (in-every-example? (port-filename (car arguments))))
               (read-once read (car arguments))
               (apply read arguments))))

(define (macros-in form)
  (cond ((pair? form) (lset-union eq? (macros-in (car form)) (macros-in (cdr form))))
        ((and (symbol? form) (macro? (module-ref the-root-module form #f))) (list form))
        (else '())))

;; By expression: the promise of its expansion, and the names of the macros in it.
(define expansions (make-hash-table))

(define (expand-once form expand)
  "An example may give a macro's name to a variable, and then FORM means something else."
  (let ((known (or (hash-ref expansions form)
                   (hash-set! expansions form (cons (delay (expand form)) (macros-in form))))))
    (if (any (lambda (name) (module-local-variable (current-module) name)) (cdr known))
        form
        (force (car known)))))

;; LilyPond evaluates each music font's table of glyphs as one long quotation.  Guile 3
;; reads and expands that in Scheme, but still has a reader in C.
(define read-fast (module-ref the-root-module 'primitive-read read))

(define (read-all-of text)
  (without-places
   (lambda ()
     (let* ((port (open-input-string text))
            (form (read-fast port)))
       (and (eof-object? (read-fast port)) form)))))

(around! (resolve-module '(ice-9 eval-string)) 'eval-string
         (lambda (original text . rest)
           (let ((form (and (equal? rest (list #:module (current-module)))
                            (string-prefix? "(quote (" text)
                            (read-all-of text))))
             (if (and form (literal? form))
                 (literal-value form)
                 (apply original text rest)))))

;; At each block, LilyPond exports all variables of a module that already shows them all.
(around! the-root-module 'module-export!
         (lambda (original module names . rest)
           (let ((interface (module-public-interface module))
                 (variables (module-obarray module)))
             (unless (and interface (null? rest)
                          (eq? (module-obarray interface) variables)
                          (equal? names (ly:hash-table-keys variables)))
               (apply original module names rest)))))
