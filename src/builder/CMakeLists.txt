fdipa_add_layer(builder SOURCES builder.cpp USES model)
