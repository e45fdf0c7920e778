namespace RGtd.Cli;

/// <summary>The options that both a log and a problem file take.</summary>
internal sealed class TableFlags(Command command, string gammaUse, InputFiles? stored = null)
{
    public Option<double?> Gamma { get; } = command.AddNumber("--gamma", $"The discount, from 0 to 1. {gammaUse}");

    public Option<string?> Features { get; } = command.AddText(
        "--features", "table", "The features of each state, one row for each: .csv, .npy or x.npz#name.");

    public Option<string?> Target { get; } =
        command.AddText("--target-policy", "table", "The policy to evaluate, as [state][action].");

    public Option<string?> Behavior { get; } = command.AddText(
        "--behavior-policy",
        "table",
        "The policy that acts, as [state][action]. For a log, estimate takes it from the actions.");

    public FileFlags Input { get; } = new(command, stored);
}
