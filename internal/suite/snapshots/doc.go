// Package snapshots tests that the copies of a snapshot are exact and isolated.
package snapshots
