package cli

import (
	"github.com/spf13/cobra"

	"github.com/fiedler/fiedler/internal/external"
)

// Users' programs are kept between batches, so they are ended with the command, however that ends.
func init() { cobra.OnFinalize(external.Shutdown) }
