;;; The procedures that an example's code may use without ending its process.
;;;
;;; Each computes a value, or changes only the objects of the music at hand, the
;;; example's own variables, or what `state.scm' watches.  None lets the code change
;;; a list, string or table of its choice, reach a module, or touch the system.  A
;;; missing name only costs time.

(define-module (partbook harmless)
  #:use-module (partbook hooks)
  #:use-module (srfi srfi-1)
  #:export (harmless-name? harmless-module?))

(define guiles
  '(* + - / 1+ 1- < <= = > >= abs atan ceiling cos exact->inexact expt floor inexact->exact
    log max min modulo quotient remainder round sin sqrt truncate denominator numerator
    eq? equal? eqv? not boolean? even? integer? list? negative? null? number? odd? pair?
    positive? procedure? rational? real? string? symbol? vector? zero?
    acons append append-map assoc assoc-ref assq assq-ref assv assv-ref caar cadar caddr cadr car
    cdar cdddr cddr cdr cons cons* concatenate count delete delete-duplicates drop first
    second third iota last length list list-head list-ref list-tail make-list member memq
    memv reverse take vector vector-length vector-ref list->vector vector->list
    any apply call-with-values const every filter filter-map find fold fold-right for-each
    identity lset-difference map partition reduce remove setter sort values
    char=? format list->string make-string number->string string string->list string->number
    string->symbol string-append string-concatenate string-contains string-downcase string-index
    string-join string-length string-null? string-prefix? string-ref string-rindex string-split
    string-suffix? string-upcase string<? string=? substring symbol->string symbol-append))

(define lilyponds
  '(*location* *parser* G_ read-lily-expression-internal syntax-function-procedure-arguments
    define-markup-command-internal markup-lambda-listify markup-lambda-worker interpret-markup-list
    ly:make-duration ly:make-moment ly:make-music-function ly:make-pitch ly:make-regex ly:make-stencil
    ly:make-unpure-pure-container ly:error ly:warning ly:output-def-lookup ly:otf-glyph-list
    ly:paper-get-font ly:font-get-glyph layout-extract-page-properties
    ly:regex-exec ly:staff-symbol-staff-space ly:system-font-load ly:translator-context
    assoc-get chain-assoc-get event-cause scale-props prepend-alist-chain
    magstep magnification->font-size css-color rgb-color universal-color x11-color
    make-dynamic-script make-music make-sequential-music make-simultaneous-music make-span-event
    make-voice-props-set context-spec-music mmrest-of-length skip-of-length music-map map-some-music
    add-grace-property remove-grace-property set-bar-number-visibility break-alignment-list
    make-stencil-boxer make-stencil-circler set-global-staff-size set-paper-size))

;; Predicates, markup commands, callbacks, and what works on the parts of a score.
(define (of-harmless-kind? name)
  (or (string-contains name "::")
      (any (lambda (ending) (string-suffix? ending name))
           '("?" "-markup" "-markup-list" "-stencil" "-flag" "-visible"))
      (any (lambda (start) (string-prefix? start name))
           '("ly:grob-" "ly:item-" "ly:spanner-" "ly:music-" "ly:event-" "ly:context-" "ly:stencil-"
             "ly:pitch-" "ly:moment-" "ly:duration-" "interval-" "format-mark-"))))

(define (harmless-name? name)
  (or (memq name guiles)
      (memq name lilyponds)
      (and (module-local-variable lily name) (of-harmless-kind? (symbol->string name)))))

(define (harmless-module? name)
  (member name '((guile) (lily) (srfi srfi-1))))
