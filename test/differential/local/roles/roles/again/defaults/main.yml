again_default: again
