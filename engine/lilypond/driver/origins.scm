;;; Where in the source a thing was written, and when it is played.  The picture and
;;; the sound say both in the same words, so that they can be matched.

(define-module (partbook origins)
  #:use-module (lily)
  #:use-module (partbook hooks)
  #:export (origin-words ticks-of semitones grob-cause forget-scores!))

(define (origin-words origin)
  (let ((ends (ly:input-both-locations origin)))
    (apply ly:format "~a ~a:~a:~a:~a" (ly:string-percent-encode (car ends)) (cdr ends))))

(define (ticks-of moment)
  "As in LilyPond's MIDI files, where a grace note takes 9/40 of its length."
  (* 1536.0 (+ (ly:moment-main moment) (* 9/40 (ly:moment-grace moment)))))

(define (semitones pitch)
  (if (ly:pitch? pitch) (* 2 (ly:pitch-tones pitch)) 0))

;; Each score is set with a layout of its own.
(define layouts '())

(define (forget-scores!)
  (set! layouts '()))

(define (score-number grob sign)
  (let ((layout (ly:grob-layout grob)))
    (unless (assq layout layouts)
      (set! layouts (acons layout (* sign (1+ (length layouts))) layouts)))
    (assq-ref layouts layout)))

;; Only a score within a markup is asked for its systems from Scheme.  Its number is negative.
(around! lily 'ly:paper-score-paper-systems
         (lambda (original score)
           (let ((systems (original score)))
             (for-each (lambda (system)
                         (let ((grob (ly:prob-property system 'system-grob #f)))
                           (when grob
                             (score-number grob -1))))
                       (vector->list systems))
             systems)))

(define (spot offset grob event origin)
  (let* ((stencil (ly:grob-property grob 'stencil))
         (x (ly:stencil-extent stencil X))
         (y (ly:stencil-extent stencil Y))
         (moment (and (memq 'note-event (ly:event-property event 'class)) (grob::when grob))))
    (and (finite? (+ (car x) (cdr x) (car y) (cdr y)))
         (ly:format "spot ~2f ~2f ~2f ~2f ~2f ~2f ~a ~a\n"
                    (car offset) (cdr offset) (car x) (car y) (cdr x) (cdr y) (origin-words origin)
                    (if (ly:moment? moment)
                        (ly:format "~a ~0f ~2f" (score-number grob 1) (ticks-of moment)
                                   (semitones (ly:event-property event 'pitch)))
                        "")))))

;; This is called for all that is drawn, and most has no event of its own.
(define (grob-cause offset grob)
  (let ((event (ly:grob-property grob 'cause)))
    (and (ly:stream-event? event)
         (let ((origin (ly:event-property event 'origin)))
           (and (ly:input-location? origin)
                (ly:stencil? (ly:grob-property grob 'stencil))
                (spot offset grob event origin))))))
