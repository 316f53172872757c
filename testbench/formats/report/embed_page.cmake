# cmake -DMARKUP=file -DSTYLE=file,... -DSCRIPT=file,... -DOUTPUT=file -P embed_page.cmake
# Writes the definitions of html/assets.h, each the contents of its files, joined.
set(code "#include \"testbench/formats/report/html/assets.h\"\n")
foreach(kind MARKUP STYLE SCRIPT)
  string(TOLOWER page_${kind} name)
  string(REPLACE "," ";" files "${${kind}}")
  string(APPEND code "\nconst std::string_view is31sim::report::html::${name} =")
  foreach(file IN LISTS files)
    file(READ ${file} contents)
    string(APPEND code "\n    R\"embedded(${contents})embedded\"")
  endforeach()
  string(APPEND code ";\n")
endforeach()
file(WRITE ${OUTPUT} "${code}")
