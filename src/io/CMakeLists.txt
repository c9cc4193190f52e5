fdipa_add_layer(io
  SOURCES
    byte_source.cpp
    json_result.cpp
    line_reader.cpp
    model_draft.cpp
    mps_fields.cpp
    mps_reader.cpp
    mps_records.cpp
    name_table.cpp
    number.cpp
    output.cpp
    read_model.cpp
    text.cpp
  USES model
  LINKS ZLIB::ZLIB
  HEADERS nlohmann_json::nlohmann_json)
