// Package conformance tests the engine from outside, through its public API,
// against test262 and against node's output for real libraries.
//
//	go test ./internal/suite/conformance -run Test262 -v
//	TEST262_DIR=built-ins/Map,language/statements/for-of go test ./internal/suite/conformance -run Test262
//	PITH_TEST_ALL=1 go test ./internal/suite/conformance -run Libraries
//
// The environment chooses what runs:
//
//	TEST262          the folder that holds harness/ and test/; default: ../shared/test262 from the repository's root
//	TEST262_TEMPORAL a second such folder, for Temporal and intl402; default: ../shared/test262-temporal-intl
//	TEST262_DEBUG    when set, every file runs as a debug variant too, and not one in 20
//	TEST262_DIR      comma-separated folders, files or path prefixes below test/; default: everything
//	TEST262_SNAPSHOT when set, every file runs in a copy of a snapshot too, and not one in 50
//	TEST262_TIMEOUT  the time that one run of a case may take; default: 30s
//	TEST262_TRACE    when set, stack traces are printed, and what the workers write to standard error
//	PITH_TEST_ALL    when set, every case runs and not one in 20, npm packages are installed,
//	                 and a test that lacks its input fails instead of skipping
//
// A test262 file passes if it passes in every mode that it asks for. The files
// in testdata/expected-failures.txt must fail, and all others must pass.
package conformance
