namespace RGtd.Cli;

/// <summary>A command of the tool. Making one adds its options. It parses, calls the libraries and prints.</summary>
internal interface IVerb
{
    /// <returns>The exit code.</returns>
    int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation);
}
