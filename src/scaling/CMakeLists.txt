fdipa_add_layer(scaling SOURCES factors.cpp scaled_model.cpp USES model)
