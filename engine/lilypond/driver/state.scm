;;; Tells whether an example has changed anything that the next one could see.
;;;
;;; It notes all that can be reached from LilyPond's variables: lists, vectors,
;;; tables, music, contexts, output definitions, and what procedures have closed
;;; over.  Each of these must afterwards hold the very same parts.

(define-module (partbook state)
  #:use-module (lily)
  #:use-module (partbook hooks)
  #:use-module (rnrs bytevectors)
  #:use-module (srfi srfi-1)
  #:use-module (system foreign)
  #:use-module (system vm program)
  #:export (remember-state))

;; For the loops that are too long for the interpreter.
(define-syntax-rule (define-compiled (name . arguments) . body)
  (define name (compile-quickly '(lambda arguments . body))))

(define-compiled (walk root seen look-into)
  "Return the addresses of the pairs that ROOT leads to, and put all that it meets
into SEEN.  LOOK-INTO gets whatever is no pair, and returns what that leads to."
  (let ((addresses '()))
    (let visit ((thing root))
      (unless (hashq-ref seen thing)
        (hashq-set! seen thing #t)
        (cond ((and (pair? thing) (not (eq? (car thing) 'origin)))
               (set! addresses (cons (object-address thing) addresses))
               (visit (car thing))
               (visit (cdr thing)))
              ((not (or (number? thing) (string? thing)))
               (for-each visit (look-into thing))))))
    addresses))

;; Guile never moves a pair, and most lie side by side.  So their memory is
;; compared, which is several times as fast as asking each for its parts.
(define-compiled (stretches-of addresses pair-size)
  "Return views of the memory at the ADDRESSES, which are in rising order."
  (let next ((start (car addresses)) (end (car addresses)) (rest addresses) (views '()))
    (if (and (pair? rest) (= (car rest) end))
        (next start (+ end pair-size) (cdr rest) views)
        (let ((views (cons (pointer->bytevector (make-pointer start) (- end start)) views)))
          (if (pair? rest)
              (next (car rest) (car rest) rest views)
              (reverse! views))))))

(define-compiled (check-of note keeps? things)
  "Return a thunk that tells whether KEEPS? holds of each of the THINGS and its NOTE of now."
  (let ((things (list->vector things))
        (notes (list->vector (map note things))))
    (lambda ()
      (let next ((index (- (vector-length things) 1)))
        (or (< index 0)
            (and (keeps? (vector-ref things index) (vector-ref notes index))
                 (next (- index 1))))))))

(define-compiled (compared read things)
  (check-of read (lambda (thing first) (equal? (read thing) first)) things))

(define-compiled (restored read write! things)
  (check-of read (lambda (thing first) (unless (eq? (read thing) first) (write! thing first)) #t) things))

(define-compiled (same-entries? table entries)
  (null? (hash-fold (lambda (key value rest)
                      (and (pair? rest) (eq? key (caar rest)) (eq? value (cdar rest)) (cdr rest)))
                    entries table)))

(define (entries table)
  (reverse! (hash-fold acons '() table)))

;; LilyPond remembers colours and files in tables.  No table tells how it hashes.
(define (drop-new-entries! table first-entries)
  (for-each (lambda (entry)
              (unless (assoc (car entry) first-entries)
                (hashq-remove! table (car entry))
                (hash-remove! table (car entry))))
            (entries table)))

;; A weak table rearranges itself, and its order is that of addresses anyway.
(define (same-in-any-order? entries first-entries)
  (and (= (length entries) (length first-entries))
       (every (lambda (entry) (equal? entry (assq (car entry) entries))) first-entries)))

(define (keeps-entries? table first-entries)
  (or (same-entries? table first-entries)
      (begin (drop-new-entries! table first-entries)
             (if (weak-key-hash-table? table)
                 (same-in-any-order? (entries table) first-entries)
                 (same-entries? table first-entries)))))

(define (fluid-value fluid)
  (and (fluid-bound? fluid) (fluid-ref fluid)))

(define (modules-below module)
  (cons module (append-map modules-below (map cdr (entries (module-submodules module))))))

;; While this holds an object, no other can get its address.
(define seen (make-hash-table 200000))

(define (remember-state)
  "Return a procedure that takes back all new values of variables and new entries
of tables, and tells whether all is then as it is now."
  (define kinds (map list '(symbol variable prob origin vector table modification fluid)))

  (define (all kind)
    (assq-ref kinds kind))

  (define (watch! kind thing parts)
    (assq-set! kinds kind (cons thing (all kind)))
    parts)

  (define (look-into thing)
    (cond ((symbol? thing)
           (let ((properties (object-properties thing)))
             (if (pair? properties) (watch! 'symbol thing (list properties)) '())))
          ((variable? thing)
           (if (variable-bound? thing) (watch! 'variable thing (list (variable-ref thing))) '()))
          ;; The procedures that another has closed over are mostly the interpreter's code.
          ((program? thing) (remove procedure? (program-free-variables thing)))
          ;; What Guile calls an object property is such a procedure over a table.
          ((procedure-with-setter? thing) (list (procedure thing)))
          ((ly:prob? thing)
           (watch! 'prob thing (list (ly:prob-mutable-properties thing) (ly:prob-immutable-properties thing))))
          ;; LilyPond points a predefined event at the place of its latest use.
          ((pair? thing) (watch! 'origin thing '()))
          ((vector? thing) (watch! 'vector thing (vector->list thing)))
          ((hash-table? thing) (watch! 'table thing (hash-fold cons* '() thing)))
          ((ly:context-mod? thing) (watch! 'modification thing (ly:get-context-mods thing)))
          ((fluid? thing) (watch! 'fluid thing (list (fluid-value thing))))
          ((ly:music-function? thing) (list (ly:music-function-extract thing)))
          ((ly:output-def? thing) (list (module-obarray (ly:output-def-scope thing))))
          ((ly:context-def? thing) (list (ly:context-def-lookup thing 'property-ops)))
          (else '())))

  (let* ((addresses (walk (map module-obarray (modules-below lily)) seen look-into))
         (options (ly:all-options))
         (checks
          (list (restored variable-ref variable-set! (all 'variable))
                (restored cdr set-cdr! (all 'origin))
                (compared object-properties (all 'symbol))
                (compared ly:prob-mutable-properties (all 'prob))
                (compared ly:get-context-mods (all 'modification))
                (compared fluid-value (all 'fluid))
                (check-of entries keeps-entries? (all 'table))
                (check-of vector-copy equal? (all 'vector))
                (check-of bytevector-copy bytevector=? (stretches-of (sort! addresses <) (* 2 (sizeof '*))))
                (lambda () (equal? options (ly:all-options))))))
    (lambda ()
      (every (lambda (check) (check)) checks))))
