fn main() -> std::process::ExitCode {
    mwelab::main()
}
