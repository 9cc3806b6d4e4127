"""Dublin Core, for harvesters. It is only written."""
