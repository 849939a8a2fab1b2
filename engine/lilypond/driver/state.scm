;;; Tells whether an example has changed anything that the next one could see.
;;;
;;; It copies all that can be reached from LilyPond's variables: lists, vectors,
;;; tables, music, contexts, output definitions, and what procedures have closed
;;; over.  `equal?' then compares all of it at once.

(define-module (partbook state)
  #:use-module (lily)
  #:use-module (partbook hooks)
  #:use-module (system vm program)
  #:export (remember-state))

(define (entries table)
  (hash-map->list cons table))

;; The procedures that another has closed over are mostly the interpreter's code.
(define (closed-over procedure)
  (filter (negate procedure?) (program-free-variables procedure)))

;; Kinds of object that `equal?' does not look into, and how to read them.  The
;; first are read again after each example; the others always hold the same parts.
(define changing
  `((,hash-table? . ,entries)
    (,ly:prob? . ,ly:prob-mutable-properties)
    (,ly:context-mod? . ,ly:get-context-mods)
    (,fluid? . ,(lambda (fluid) (and (fluid-bound? fluid) (fluid-ref fluid))))
    (,(lambda (thing) (and (symbol? thing) (pair? (object-properties thing)))) . ,object-properties)))

(define fixed
  `((,ly:prob? . ,ly:prob-immutable-properties)
    (,program? . ,closed-over)
    (,ly:music-function? . ,ly:music-function-extract)
    (,ly:output-def? . ,(lambda (definition) (module-obarray (ly:output-def-scope definition))))
    (,ly:context-def? . ,(lambda (definition) (ly:context-def-lookup definition 'property-ops)))))

(define (modules-below module)
  (cons module (apply append (map modules-below (map cdr (entries (module-submodules module)))))))

;; LilyPond remembers colours and files in tables.  No table tells how it hashes.
(define (drop-new-entries! table first-entries)
  (let ((now (entries table)))
    (unless (= (length now) (length first-entries))
      (for-each (lambda (entry)
                  (unless (assoc (car entry) first-entries)
                    (hashq-remove! table (car entry))
                    (hash-remove! table (car entry))))
                now))))

(define (remember-state)
  "Return a procedure that takes back all new values of variables and new entries
of tables, and tells whether all is then as it is now."
  (define seen (make-hash-table 100000))
  (define variables '())
  (define origins '())
  (define originals '())
  (define copies '())
  ;; For each of `changing': its reader, its objects, and the copies of what they hold.
  (define groups (map (lambda (kind) (list (cdr kind) '() '())) changing))

  (define (watch! thing)
    (let ((same (copy thing)))
      (unless (eq? same thing)
        (set! originals (cons thing originals))
        (set! copies (cons same copies)))))

  (define (look-into! thing)
    (for-each (lambda (kind group)
                (when ((car kind) thing)
                  (let ((same (copy ((cdr kind) thing))))
                    (set-cdr! group (list (cons thing (cadr group)) (cons same (caddr group)))))))
              changing groups)
    (unless (symbol? thing)
      (for-each (lambda (kind) (when ((car kind) thing) (watch! ((cdr kind) thing)))) fixed)))

  ;; What has been met before stands for itself: it is compared where it was first met.
  (define (copy thing)
    (cond ((or (null? thing) (number? thing) (string? thing) (hashq-ref seen thing)) thing)
          (else
           (hashq-set! seen thing #t)
           (cond ((pair? thing)
                  ;; LilyPond points a predefined event at the place of its latest use.
                  (cond ((eq? (car thing) 'origin) (set! origins (cons thing origins)) thing)
                        (else (cons (copy (car thing)) (copy (cdr thing))))))
                 ((vector? thing) (list->vector (map copy (vector->list thing))))
                 ((variable? thing)
                  (when (variable-bound? thing)
                    (set! variables (cons thing variables))
                    (watch! (variable-ref thing)))
                  thing)
                 (else (look-into! thing) thing)))))

  (for-each (lambda (module) (watch! (module-obarray module))) (modules-below lily))
  (let ((first-values (map variable-ref variables))
        (first-places (map cdr origins))
        (options (ly:all-options)))
    (lambda ()
      (for-each variable-set! variables first-values)
      (for-each set-cdr! origins first-places)
      (apply for-each drop-new-entries! (cdar groups))
      (and (equal? originals copies)
           (equal? options (ly:all-options))
           (and-map (lambda (group) (equal? (map (car group) (cadr group)) (caddr group))) groups)))))
