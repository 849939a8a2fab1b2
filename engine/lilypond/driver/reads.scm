;;; Notes all that an example reads or looks for, and makes its relative paths
;;; start beside its source.
;;;
;;; The process itself works in a scratch folder.  So whatever it writes under a
;;; relative name, by any route, cannot land among the sources.
;;;
;;; A note is a line `KIND NAME', with the name percent-encoded:
;;;   parsed   a file that the parser opened
;;;   search   a name that was looked for on LilyPond's search path
;;;   file     a path that was read or asked about
;;;   names    a folder that was listed
;;;   tree     a folder of which any file may have been read
;;;   env      an environment variable
;;;   unknown  a way to read things that cannot be noted

(define-module (partbook reads)
  #:use-module (lily)
  #:use-module (partbook hooks)
  #:use-module (srfi srfi-1)
  #:export (watch-reads! start-noting! stop-noting! unwatched note-parsed-files))

(define home #f)
(define port #f)

;; What the command line's own code reads counts for every example.
(define early-notes '())
(define early? #t)

(define (note kind name)
  (when (and home (string? name))
    (let ((line (string-append kind " " (ly:string-percent-encode name) "\n")))
      (cond (port (display line port))
            (early? (set! early-notes (cons line early-notes)))))))

(define (unwatched thunk)
  "Call THUNK with paths meaning what they mean to the system."
  (let ((saved home))
    (dynamic-wind (lambda () (set! home #f))
                  thunk
                  (lambda () (set! home saved)))))

(define real-stat stat)

(define (plain-file? name)
  (let ((status (real-stat name #f)))
    (and status (eq? (stat:type status) 'regular))))

(define (written-here? name)
  (and (not (string-prefix? "../" name)) (plain-file? name)))

(define (relative? name)
  (and home (string? name) (not (string-null? name)) (not (absolute-file-name? name))))

(define (locate kind name)
  "Note NAME, and return the path by which this process finds it."
  (cond ((not (relative? name)) (note kind name) name)
        ((written-here? name) name)
        (else (let ((path (in-vicinity home name)))
                (note kind (if early? path name))
                path))))

(define (reading kind)
  (lambda (original name . rest)
    (apply original (locate kind name) rest)))

(define real-canonicalize-path canonicalize-path)

;; A folder may have been found through the search path, whose links change.
(define (reading-folder kind)
  (lambda (original name)
    (original (locate kind (or (and (absolute-file-name? name)
                                    (false-if-exception (real-canonicalize-path name)))
                               name)))))

(define (opening only-reads?)
  (lambda (original name how . rest)
    (apply original (if (only-reads? how) (locate "file" name) name) how rest)))

(define (reading-mode? mode)
  (and (string-prefix? "r" mode) (not (string-index mode #\+))))

(define (reading-flags? flags)
  (not (logtest flags (logior O_WRONLY O_RDWR))))

(define (find-among folders name endings)
  "Note each place for NAME in FOLDERS, up to the one that has it, and return that."
  (any (lambda (folder)
         (any (lambda (ending)
                (let ((path (locate "file" (string-append (in-vicinity folder name) ending))))
                  (and (plain-file? path) path)))
              endings))
       folders))

;; Guile searches its load path in C, where no hook sees it.
(define (loading original name . rest)
  (let* ((folders (if (absolute-file-name? name) '("") %load-path))
         (source (find-among folders name %load-extensions)))
    (unless source
      (find-among %load-compiled-path name '(".go")))
    (let ((result (apply original
                         (if (and source (find relative? folders)) source name)
                         rest)))
      (when (equal? name "ice-9/popen")
        ;; These are in C.  Guile 3 calls the module's others where no hook sees it.
        (for-each-name around! (resolve-module '(ice-9 popen) #f) running 'open-process 'piped-process))
      result)))

(define real-chdir chdir)
(define real-getcwd getcwd)

(define (running original . arguments)
  (note "unknown" "program")
  (let ((scratch (real-getcwd)))
    (dynamic-wind (lambda () (when home (real-chdir home)))
                  (lambda () (apply original arguments))
                  (lambda () (real-chdir scratch)))))

(define (changing-folder original name)
  (cond (home (note "unknown" "chdir")
              (set! home (canonicalize-path name)))
        (else (original name))))

(define (note-parsed-files parser)
  (when parser
    (for-each (lambda (file) (note "parsed" file)) (ly:source-files parser))))

;; Music within Scheme has a parser of its own.
(define (parsing original parser . rest)
  (let ((result (apply original parser rest)))
    (note-parsed-files parser)
    result))

(define (watch-reads! root)
  "Until the first example, relative paths start at ROOT."
  (let ((guile the-root-module))
    (for-each-name around! guile (reading "file")
                   'stat 'lstat 'access? 'readlink 'canonicalize-path 'copy-file
                   'primitive-load 'load-compiled)
    (for-each-name around! guile (reading-folder "names") 'opendir)
    (for-each-name around! guile (opening reading-mode?) 'open-file)
    (for-each-name around! guile (opening reading-flags?) 'open 'open-fdes)
    (for-each-name around! guile loading 'primitive-load-path '%search-load-path)
    (for-each-name around! guile running 'system 'system* 'spawn)
    (for-each-name before! guile (lambda arguments (note "unknown" "system"))
                   'connect 'environ 'execl 'execle 'execlp 'search-path)
    (before! guile 'getenv (lambda (name) (note "env" name)))
    (around! guile 'chdir changing-folder)
    (around! guile 'getcwd
             (lambda (original)
               (note "file" home)
               (or home (original)))))
  (for-each-name around! lily (reading "file")
                 'ly:font-config-add-font 'ly:png-dimensions 'ly:type1->pfa 'ly:otf->cff
                 'ly:ttf->pfa 'ly:ttf-ps-name)
  (for-each-name around! lily (reading-folder "tree") 'ly:font-config-add-directory)
  (for-each-name around! lily parsing 'ly:parse-string-expression 'ly:parser-parse-string)
  (around! lily 'ly:parser-append-to-include-path
           (lambda (original folder)
             (note "unknown" "path")
             (original (locate "names" folder))))
  (for-each-name before! lily (lambda (name . rest) (note "search" name))
                 'ly:find-file 'ly:gulp-file 'ly:gulp-file-utf8 'ly:parse-file)
  (before! lily 'ly:spawn (lambda arguments (note "unknown" "program")))
  (before! lily 'ly:system-font-load (lambda (name) (note "search" (string-append name ".otf"))))
  ;; LilyPond asks this last of all, while the parser still knows its files.
  (before! lily 'ly:parser-has-error? (lambda arguments (note-parsed-files (*parser*))))
  (set! home root))

(define (start-noting! source-folder notes)
  (set! home source-folder)
  (set! port notes)
  (for-each (lambda (line) (display line port)) early-notes))

(define (stop-noting!)
  (set! early? #f)
  (set! home #f)
  (set! port #f))
