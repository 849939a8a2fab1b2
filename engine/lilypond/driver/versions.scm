;;; The syntax does not change within a stable series, yet LilyPond fails a file that names a
;;; later release of its own series.  Distributions keep an early release for years.

(define-module (partbook versions)
  #:use-module (lily)
  #:use-module (partbook hooks))

(define (later-in-series? written)
  (let ((wanted (map string->number (string-split written #\.)))
        (own (ly:version)))
    (and (= (length wanted) 3)
         (even? (cadr own))
         (equal? (list-head wanted 2) (list-head own 2))
         (integer? (caddr wanted))
         (> (caddr wanted) (caddr own)))))

(around! lily 'parse-and-check-version
         (lambda (original written)
           (if (later-in-series? written)
               (begin
                 (ly:warning "engraving with LilyPond ~a, although this music names ~a" (lilypond-version) written)
                 (original (lilypond-version)))
               (original written))))
