module github.com/pith/pith/examples/esbuild

go 1.26.0

replace github.com/pith/pith => ../..

require (
	github.com/evanw/esbuild v0.28.2
	github.com/pith/pith v0.0.0
	github.com/stretchr/testify v1.12.1
)

require (
	github.com/dop251/base64dec v0.0.0-20231022112746-c6c9f9a96217 // indirect
	go.yaml.in/yaml/v3 v3.0.5 // indirect
	golang.org/x/sys v0.51.0 // indirect
	golang.org/x/text v0.45.0 // indirect
)
