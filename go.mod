module github.com/pith/pith

go 1.26.0

require (
	github.com/BurntSushi/toml v1.6.0
	github.com/clipperhouse/uax29/v2 v2.7.0
	github.com/dop251/base64dec v0.0.0-20231022112746-c6c9f9a96217
	github.com/go-viper/mapstructure/v2 v2.5.0 // only tests import it, but it lets the viper and koanf of a host decode an Expr
	github.com/stretchr/testify v1.12.1
	go.yaml.in/yaml/v3 v3.0.5
	golang.org/x/net v0.65.0
	golang.org/x/term v0.49.0
	golang.org/x/text v0.45.0
	google.golang.org/protobuf v1.36.12
	pgregory.net/rapid v1.3.0
)

require (
	github.com/Masterminds/semver/v3 v3.5.0
	github.com/cockroachdb/apd/v3 v3.2.3
	github.com/google/go-dap v0.12.0
	github.com/google/pprof v0.0.0-20261207092506-5fc685c84086
	github.com/pelletier/go-toml/v2 v2.4.3
	github.com/shopspring/decimal v1.6.0
)

require golang.org/x/sys v0.51.0 // indirect
