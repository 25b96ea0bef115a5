package provider_test

import (
	"testing"

	"terraform-provider-github-interactions/internal/acctest"
)

func TestMain(m *testing.M) { acctest.Main(m) }
