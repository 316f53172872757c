#include <unistd.h>

#include "testbench/cli/clients/client_source.h"
#include "testbench/cli/commands.h"
#include "testbench/session/session.h"
#include "testbench/support/text/strings.h"

namespace is31sim::cli {

int serve_command(session::command_line& line) {
  serve::client wanted;
  std::vector<std::string> words;
  line.arguments("COMMAND", session::command_line::need::optional, words,
                 "The client and its arguments, after --; its socket is in IS31SIM_FD");
  line.option("--socket", "PATH", wanted.socket_path,
              "Start no command, but wait for a client at this Unix socket");
  clients::declare_timeout(line, wanted);
  const session::common_options options = session::parse_with_common_options(line);
  if (words.empty() == wanted.socket_path.empty()) {
    throw text::input_error("give either a command after --, or --socket PATH");
  }
  if (words.empty() && options.sweep) {
    throw text::input_error({"--sweep"}, "it starts the client for each byte, so give a command");
  }

  wanted.name = wanted.socket_path;
  for (const std::string& word : words) {
    wanted.name += (wanted.name.empty() ? "" : " ") + text::shell_quote(word);
  }
  if (!words.empty()) {
    wanted.command = [&words](const simulation& /*board*/) { return words; };
  }
  session::traffic_source source = clients::client_source(wanted, options);
  // Any word may name the script that is run.
  std::copy_if(words.begin(), words.end(), std::back_inserter(source.inputs),
               [](const std::string& word) { return access(word.c_str(), F_OK) == 0; });
  clients::amend_results(source, [](run_result& result) { result.from_monitor = true; });
  return session::run_sources(options, {source});
}

}  // namespace is31sim::cli
