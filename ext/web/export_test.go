package web

import (
	"net/http"
	"time"
)

// Patient gives the listeners of a request's signal time that no busy machine uses up.
func Patient(h http.Handler) http.Handler {
	h.(*handler).farewell = time.Minute
	return h
}
