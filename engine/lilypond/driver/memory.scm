;;; Keeps down what memory costs.  After a fork, the first write to each page is a
;;; fault, and a collection writes to all of them.  It also runs the destructor of
;;; every grob.  So a child collects nothing: it ends when its heap is used up.

(define-module (partbook memory)
  #:use-module (system foreign)
  #:export (collect! has-room? make-room! ask-for-huge-pages!))

(define collecting? #t)

(define (collect! wanted?)
  (unless (eq? wanted? collecting?)
    (set! collecting? wanted?)
    (if wanted? (gc-enable) (gc-disable))))

(define (heap key)
  (assq-ref (gc-stats) key))

(define megabyte (* 1024 1024))
(define heap-size (heap 'heap-size))

(define (has-room?)
  (and (> (heap 'heap-free-size) (* 4 megabyte))
       (= (heap 'heap-size) heap-size)))

(define (make-room!)
  "Before a fork, collect the garbage of a long life."
  (when (< (heap 'heap-free-size) (/ heap-size 2))
    (collect! #t)
    (gc))
  (collect! #f)
  (set! heap-size (heap 'heap-size)))

(define (from-c result name . arguments)
  (pointer->procedure result (dynamic-func name (dynamic-link)) arguments))

(define madv-hugepage 14)

(define (ask-for-huge-pages!)
  "Have Linux give the unused part of the heap 2 MB at a time, where it would give 4 kB."
  (when (string=? (utsname:sysname (uname)) "Linux")
    (false-if-exception
     (let* ((size (- (heap 'heap-free-size) (* 4 megabyte)))
            (block ((from-c uintptr_t "GC_malloc_atomic" size_t) size)))
       ((from-c int "madvise" uintptr_t size_t int) (logand block (- (* 2 megabyte))) size madv-hugepage)
       ((from-c void "GC_free" uintptr_t) block)))))
