;;; With `partbook-sound' in its paper, an example is performed and not drawn: each score
;;; with its own \midi blocks, or else with the default one.  Lines among the example's
;;; notes tell which notes of the source went into each MIDI file.

(define-module (partbook sound)
  #:use-module (lily)
  #:use-module (partbook hooks)
  #:use-module (partbook origins)
  #:use-module (srfi srfi-1)
  #:export (note-sound-on!))

(define notes #f)

;; Where LilyPond writes its own files, their numbers tell their order.
(define file-count 0)

(define (note-sound-on! port)
  (set! file-count 0)
  (set! notes port))

(define (say . words)
  (display (string-append "sound " (apply ly:format words) "\n") notes))

(define (mark-ways! music outer)
  "Give each note the places of all the expressions around it.  They tell the uses of a variable apart."
  (let* ((origin (ly:music-property music 'origin))
         (way (if (ly:input-location? origin)
                  (apply ly:format "~a/~a:~a" outer (list-head (cdr (ly:input-both-locations origin)) 2))
                  outer)))
    (when (music-is-of-type? music 'note-event)
      (ly:music-set-property! music 'partbook-way way))
    (for-each (lambda (part) (when (ly:music? part) (mark-ways! part way)))
              (cons (ly:music-property music 'element) (ly:music-property music 'elements)))
    music))

(define (key-of event voice)
  (let ((pitch (ly:event-property event 'pitch))
        (drums (ly:context-property voice 'drumPitchTable)))
    (+ 60.0 (cond ((ly:pitch? pitch)
                   (+ (semitones pitch) (semitones (ly:context-property voice 'instrumentTransposition))))
                  ((hash-table? drums) (semitones (hashq-ref drums (ly:event-property event 'drum-type))))
                  (else 0)))))

(define (say-note event voice name tremolo-start now skipped)
  (let ((origin (ly:event-property event 'origin))
        (duration (ly:event-property event 'duration)))
    (when (and (ly:input-location? origin) (ly:duration? duration))
      (say "note ~a ~0f ~0f ~0f ~0f ~2f ~2f ~a ~a" name
           (ticks-of now) (ticks-of (or tremolo-start now)) (ticks-of skipped)
           (* (ticks-of (ly:event-property event 'length ZERO-MOMENT)) (if (zero? (ly:moment-grace now)) 1 9/40))
           (key-of event voice) (semitones (ly:event-property event 'pitch))
           (origin-words origin) (ly:event-property event 'partbook-way "/")))))

;; It sits in the score, and listens to each context below as that is made.
(define (listening-performer score)
  (define contexts (list score))
  (define heard '())
  (define begun? #f)
  (define (listen-to announcement)
    (let* ((voice (ly:event-property announcement 'context))
           (name (ly:format "~a:~a" (length (or (memq (ly:context-parent voice) contexts) '()))
                            (ly:string-percent-encode (ly:context-id voice))))
           (tremolo-start #f))
      (set! contexts (cons voice contexts))
      (ly:add-listener (lambda (event)
                         (set! tremolo-start (and (eqv? (ly:event-property event 'span-direction) START)
                                                  (ly:context-current-moment score))))
                       (ly:context-event-source voice) 'tremolo-span-event)
      (ly:add-listener (lambda (event) (set! heard (cons (list event voice name tremolo-start) heard)))
                       (ly:context-event-source voice) 'note-event)))
  (ly:add-listener listen-to (ly:context-events-below score) 'AnnounceNewContext)
  ;; By now the step's transposition is set.  What `skipTypesetting' skips does not come here.
  `((process-music
     . ,(lambda (performer)
          (let ((now (ly:context-current-moment score))
                (skipped (ly:context-property score 'midiSkipOffset ZERO-MOMENT)))
            (unless begun?
              (set! begun? #t)
              (say "begin ~0f" (+ (ticks-of now) (ticks-of skipped))))
            (for-each (lambda (note) (apply say-note (append note (list now skipped)))) (reverse heard)))))
    (stop-translation-timestep . ,(lambda (performer) (set! heard '())))
    (is-midi . #t)))

(define (listening midi)
  (let ((copy (ly:output-def-clone midi))
        (addition (ly:make-context-mod `((consists ,listening-performer)))))
    (for-each (lambda (entry)
                (ly:output-def-set-variable! copy (car entry) (ly:context-def-modify (cdr entry) addition)))
              (ly:output-find-context-def copy 'Score))
    copy))

(define (midi? definition)
  (eq? (ly:output-def-lookup definition 'output-def-kind) 'midi))

(define (perform score place book process)
  (let* ((definitions (ly:score-output-defs score))
         (own (filter midi? definitions))
         (shown? (or (null? definitions) (not (every midi? definitions)))))
    (for-each (lambda (midi index)
                (let ((performed (ly:make-score (mark-ways! (ly:music-deep-copy (ly:score-music score)) ""))))
                  (ly:score-add-output-def! performed (listening midi))
                  (when (module? (ly:score-header score))
                    (ly:score-set-header! performed (ly:score-header score)))
                  (say "score ~a ~a" (if (and shown? (zero? index)) place 'hidden) (if (pair? own) "own" "default"))
                  (process performed (ly:book-header book))))
              (if (pair? own) own (list (ly:parser-lookup '$defaultmidi)))
              (iota (max 1 (length own))))))

(define (items-of book)
  (append (append-map items-of (reverse (ly:book-book-parts book)))
          (reverse (ly:book-scores book))))

(define (scores-in item)
  "ITEM is a score, or a markup that may hold some."
  (cond ((pair? item) (append (scores-in (car item)) (scores-in (cdr item))))
        ((and (ly:score? item) (not (ly:score-error? item))) (list item))
        (else '())))

(define performing? (make-fluid #f))

(define (perform-book original book paper layout name)
  (define (process score header)
    (set! file-count (1+ file-count))
    (with-fluids ((performing? #t))
      (original (ly:make-book paper header score) paper layout (ly:format "partbook-sound-~a" file-count))))
  (if (ly:output-def-lookup paper 'partbook-sound #f)
      (for-each (lambda (item)
                  (for-each (lambda (score) (perform score (if (ly:score? item) 'shown 'markup) book process))
                            (scores-in item)))
                (items-of book))
      (original book paper layout name)))

(for-each-name around! lily perform-book 'ly:book-process 'ly:book-process-to-systems)

(before! lily 'ly:performance-write
         (lambda arguments
           (when (fluid-ref performing?)
             (say "written"))))
