// Runexp runs experiments on the connectivity of networks whose links fail at
// random, and analyzes measured networks. See `runexp --help`.
package main

import "github.com/fiedler/fiedler/internal/cli"

func main() { cli.Main() }
