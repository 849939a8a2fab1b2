;;; Tells whether an example has run Scheme code of its own.  Such code can
;;; change anything, also what `state.scm' cannot see.

(define-module (partbook code)
  #:use-module (lily)
  #:use-module (partbook hooks)
  #:use-module (srfi srfi-1)
  #:export (ran-own-code? forget-code!))

;; These compute a value, or set the paper of the file that calls them.  A
;; missing name only costs time.
(define plain-procedures
  '(+ - * / cons list magstep make-dynamic-script
      ly:make-duration ly:make-moment ly:make-pitch
      css-color rgb-color universal-color x11-color
      set-global-staff-size set-paper-size))

(define (plain? form)
  (or (not (pair? form))
      (eq? (car form) 'quote)
      (and (list? form) (memq (car form) plain-procedures) (every plain? (cdr form)))))

(define data-folder (string-append (ly:get-option 'datadir) "/"))

(define (in-lilyponds-file?)
  (let ((location (*location*)))
    (and (ly:input-location? location)
         (string-prefix? data-folder (car (ly:input-file-line-char-column location))))))

(define watching? #f)
(define own-code? #f)

;; The parser hands every embedded expression to this.
(before! the-root-module 'primitive-eval
         (lambda (form)
           (when (*parser*)
             (set! watching? #t)
             (unless (or own-code? (plain? form) (in-lilyponds-file?))
               (set! own-code? #t)))))

(define (forget-code!)
  (set! watching? #f)
  (set! own-code? (ly:get-option 'compile-scheme-code)))

;; Every file runs some of LilyPond's own code, so having seen none is no good sign.
(define (ran-own-code?)
  (or own-code? (not watching?)))
