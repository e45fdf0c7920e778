namespace RGtd.Cli;

/// <summary>The options that both a log and a problem file take.</summary>
internal sealed class TableFlags(Command command, string gammaUse)
{
    public Flag Gamma { get; } = new(command, "--gamma", "number", $"The discount, from 0 to 1. {gammaUse}");

    public Flag Features { get; } = new(command, "--features", "table", "The features of each state, one row for each: .csv, .npy or x.npz#name.");

    public Flag Target { get; } = new(command, "--target-policy", "table", "The policy to evaluate, as [state][action].");

    public Flag Behavior { get; } = new(command, "--behavior-policy", "table", "The policy that acts, as [state][action].");
}
