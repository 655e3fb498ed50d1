package web_test

import (
	"fmt"
	"log"
	"net/http/httptest"
	"testing/fstest"
	"time"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/web"
)

func ExampleHandler() {
	files := fstest.MapFS{"app.js": {Data: []byte(`
		export default {
			fetch(request) {
				return Response.json({hello: new URL(request.url).searchParams.get("name")})
			},
		}`)}}
	snapshot, err := pith.New(web.Enable(), pith.WithModules(files)).Snapshot()
	if err != nil {
		log.Fatal(err)
	}
	handler := web.Handler(snapshot, "app.js", pith.WithTimeout(10*time.Second))

	response := httptest.NewRecorder()
	handler.ServeHTTP(response, httptest.NewRequest("GET", "/?name=Ada", nil))
	fmt.Println(response.Code, response.Body)
	// Output: 200 {"hello":"Ada"}
}
