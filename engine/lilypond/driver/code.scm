;;; Tells whether an example has run Scheme code that could change what
;;; `state.scm' cannot see.  Code can only use what it names, so the test is on the
;;; names that remain when its macros are expanded.

(define-module (partbook code)
  #:use-module (lily)
  #:use-module (partbook hooks)
  #:use-module (partbook harmless)
  #:use-module (partbook shortcuts)
  #:use-module (partbook undo)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (ran-unknown-code? forget-code!))

(define watching? #f)
;; Until the first example there is nothing to watch.
(define unknown-code? #t)

;; Where the example's variables are: the file's module, and those of its blocks.
(define scopes '())
;; The names that its code has used beyond the harmless ones, each with its module.
(define used '())

(define (scope? module)
  (not (or (module-kind module) (eq? module the-root-module))))

(define (own-variable? module name)
  "Whether NAME is a variable of the example's, holds data of LilyPond's, or is undefined."
  (let ((variable (module-variable module name)))
    (or (not variable)
        (any (lambda (scope) (eq? variable (module-local-variable scope name))) scopes)
        (and (eq? variable (module-local-variable lily name))
             (not (procedure? (module-ref lily name #f)))))))

(define (use! name)
  (set! used (cons (cons (current-module) name) used))
  (own-variable? (current-module) name))

(define (harmless-node? node)
  (cond ((toplevel-ref? node) (or (harmless-name? (toplevel-ref-name node)) (use! (toplevel-ref-name node))))
        ((toplevel-set? node) (use! (toplevel-set-name node)))
        ((module-ref? node) (and (harmless-module? (module-ref-mod node))
                                 (harmless-name? (module-ref-name node))))
        ((primcall? node) (harmless-name? (primcall-name node)))
        ((primitive-ref? node) (harmless-name? (primitive-ref-name node)))
        (else (not (module-set? node)))))

(define (expand form)
  (if (macroexpanded? form) form ((module-transformer (current-module)) form)))

(define (judged form)
  (post-order (lambda (node)
                (let ((node (undoable node)))
                  (unless (and (scope? (current-module)) (harmless-node? node))
                    (set! unknown-code? #t))
                  node))
              (expand form)))

(define (lilyponds-file)
  "The name of the file that is being parsed, if it is one of LilyPond's own."
  (let* ((location (*location*))
         (file (and (ly:input-location? location) (car (ly:input-file-line-char-column location)))))
    (and file (lilyponds-own? file) file)))

(define nested? (make-fluid #f))

(define (evaluate-watched evaluate form)
  (let ((file (lilyponds-file))
        (module (current-module))
        (written-there? (not (fluid-ref nested?))))
    (set! watching? #t)
    (when (and (scope? module) (not (memq module scopes)))
      (set! scopes (cons module scopes)))
    (with-fluids ((nested? #t))
      (evaluate (cond ((not file) (judged form))
                      ((and written-there? (in-every-example? file)) (expand-once form expand))
                      (else form))))))

;; The parser hands every embedded expression to this, and so does the expander
;; with the code of macros.
(around! the-root-module 'primitive-eval
         (lambda (evaluate form)
           (cond ((or unknown-code? (not (*parser*))) (evaluate form))
                 ((literal? form) (literal-value form))
                 (else (evaluate-watched evaluate form)))))

(define (forget-code!)
  (undo!)
  (set! watching? #f)
  (set! scopes '())
  (set! used '())
  (set! unknown-code? (ly:get-option 'compile-scheme-code)))

(define (ran-unknown-code?)
  (or unknown-code?
      ;; Every file runs some of LilyPond's own code, so having seen none is no good sign.
      (not watching?)
      ;; A name that was undefined may have been imported since.
      (not (every (lambda (use) (own-variable? (car use) (cdr use))) used))))
