fn main() -> std::process::ExitCode {
    skew::run_command_line()
}
