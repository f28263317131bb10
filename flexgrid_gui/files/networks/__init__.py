"""Networks as other programs keep them: graph files, lists of links and public backbones."""
