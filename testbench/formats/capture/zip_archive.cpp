#include "testbench/formats/capture/zip_archive.h"

#include <fmt/format.h>
#include <unistd.h>
#include <zip.h>

#include <cstdio>

namespace is31sim::capture {
namespace {

zip_source_t* source_of(const capture_file& file, zip_error_t& error) {
  if (const std::optional<std::string>& bytes = file.in_memory()) {
    return zip_source_buffer_create(bytes->data(), bytes->size(), 0, &error);
  }
  // The source closes the stream, and the stream its own descriptor.
  std::FILE* const stream = ::fdopen(::dup(file.open().number()), "rb");
  return zip_source_filep_create(stream, 0, -1, &error);
}

}  // namespace

zip_archive::zip_archive(const capture_file& file)
    : file_(file), archive_(nullptr, zip_discard), entry_(nullptr, zip_fclose) {
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* const source = source_of(file, error);
  if (source != nullptr) {
    archive_.reset(zip_open_from_source(source, ZIP_RDONLY, &error));
  }
  const std::string cause = zip_error_strerror(&error);
  zip_error_fini(&error);
  if (!archive_) {
    zip_source_free(source);
    throw damaged(cause.c_str());
  }
}

std::vector<zip_entry> zip_archive::entries() const {
  std::vector<zip_entry> listed;
  const auto count = static_cast<std::uint64_t>(zip_get_num_entries(archive_.get(), 0));
  for (std::uint64_t index = 0; index < count; ++index) {
    zip_stat_t status;
    if (zip_stat_index(archive_.get(), index, 0, &status) != 0 || status.name == nullptr) {
      throw damaged(zip_strerror(archive_.get()));
    }
    listed.push_back({status.name, index, status.size});
  }
  return listed;
}

void zip_archive::open(const zip_entry& entry) {
  entry_.reset(zip_fopen_index(archive_.get(), entry.index, 0));
  if (!entry_) {
    throw damaged(zip_strerror(archive_.get()));
  }
  bytes_left_ = entry.size;
}

std::size_t zip_archive::read(char* into, std::size_t room) {
  const zip_int64_t count = entry_ ? zip_fread(entry_.get(), into, room) : 0;
  if (count < 0) {
    throw damaged(zip_file_strerror(entry_.get()));
  }
  if (static_cast<std::uint64_t>(count) > bytes_left_ || (count == 0 && bytes_left_ != 0)) {
    throw damaged("a file in it is not of its stated size");
  }
  bytes_left_ -= count;
  return count;
}

text::input_error zip_archive::damaged(const char* cause) const {
  return file_.error(fmt::format("the archive is damaged or cut short ({}); save it again", cause));
}

}  // namespace is31sim::capture
