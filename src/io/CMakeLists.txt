fdipa_add_layer(io
  SOURCES
    byte_source.cpp
    line_reader.cpp
    model_draft.cpp
    mps_fields.cpp
    mps_reader.cpp
    mps_records.cpp
    name_table.cpp
    number.cpp
    read_model.cpp
    text.cpp
  USES model
  LINKS ZLIB::ZLIB)
