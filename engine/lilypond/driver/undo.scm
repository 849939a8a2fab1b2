;;; Lets an example's code change lists in place.  A list may belong to a procedure
;;; within another, where `state.scm' does not look.  So the code gets procedures
;;; that do the same as Guile's, and whose work can be taken back.

(define-module (partbook undo)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (undoable undo!))

(define first-parts (make-hash-table))

(define (remember-pair! pair)
  (when (pair? pair)
    (hashq-create-handle! first-parts pair (cons (car pair) (cdr pair)))))

(define (remember-list! items)
  (when (list? items)
    (pair-for-each remember-pair! items)))

(define changers
  `((set-car! . ,remember-pair!) (set-cdr! . ,remember-pair!) (reverse! . ,remember-list!)))

;; The name is looked up late, since the example may yet define it for itself.
(define (remembering name remember!)
  (let ((module (current-module)))
    (lambda arguments
      (when (pair? arguments)
        (remember! (car arguments)))
      (apply (module-ref module name) arguments))))

(define (undoable node)
  "Return what stands for NODE of expanded code."
  (let ((entry (and (toplevel-ref? node) (assq (toplevel-ref-name node) changers))))
    (if entry
        (make-const #f (remembering (car entry) (cdr entry)))
        node)))

(define (undo!)
  (hash-for-each (lambda (pair parts)
                   (set-car! pair (car parts))
                   (set-cdr! pair (cdr parts)))
                 first-parts)
  (hash-clear! first-parts))
