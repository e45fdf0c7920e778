namespace RGtd.Cli;

/// <summary>Why a command gave no result. With --json, each member is a key of <c>error</c>.</summary>
/// <param name="Code">Its kind, which stays the same in every release.</param>
/// <param name="Message">Where and why.</param>
internal sealed record Refusal(string Code, string Message)
{
    private const string Fault = "RGTD900";
    private const string BadUsage = "RGTD901";
    private const string BadContent = "RGTD902";
    private const string FileAccess = "RGTD903";
    private const string LacksColumn = "RGTD904";
    private const string TooLarge = "RGTD905";

    /// <summary>For a log that lacks a column: a guess at the columns of some roles.</summary>
    public Dictionary<string, string[]>? Columns { get; private init; }

    internal int ExitCode => Code == Fault ? Tool.Failed : Tool.BadInput;

    public static Refusal OfUsage(string message) => new(BadUsage, message);

    public static Refusal Of(Exception error)
    {
        string message = error.Message.Split(" (Parameter '")[0];
        return error switch
        {
            _ when MappingGuess.SuggestedBy(error) is { } guess => new(LacksColumn, message) { Columns = guess },
            ArgumentException or FormatException or NotSupportedException => OfUsage(message),
            InvalidDataException => new(Audits.CodeOf(error) ?? BadContent, message),
            IOException or UnauthorizedAccessException => new(FileAccess, message),
            OutOfMemoryException => new(
                TooLarge, "there is not enough memory for this input. Use fewer features, states, settings or runs."),
            _ => new(Fault, $"this is a fault in rgtd, not in your input. {error.GetType().Name}: {error.Message}"),
        };
    }
}
