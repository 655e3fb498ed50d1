// Package layout tests the structure of the module: the direction of imports, and
// which of the vm's files own what.
package layout
