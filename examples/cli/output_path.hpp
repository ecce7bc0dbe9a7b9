#pragma once

// What the name of an output stands for.

#include <optional>
#include <string>

namespace apsp::cli {

/// In lower case, with its dot.
std::string extension_of(const std::string& path);

/// Absolute and free of symbolic links, whether or not the file exists.
std::string resolved_path(const std::string& path);

/// The descriptor of this process that `path` leads to, as /dev/stdout and /dev/fd/3 do.
std::optional<int> descriptor_of(const std::string& path);

/// Whether `path` names a descriptor, a pipe or a device, which cannot be replaced as a file can.
bool is_stream(const std::string& path);

bool is_device(const std::string& path);
bool is_standard_output(const std::string& path);

} // namespace apsp::cli
