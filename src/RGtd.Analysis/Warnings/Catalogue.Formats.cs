namespace RGtd.Analysis;

/// <summary>This part is about how the arrays of a file were laid out as rows; names arrive in quotes.</summary>
internal static partial class Catalogue
{
    public static Warning SkippedArray(string file, string array, string why) => new(
        WarningKind.SkippedContent,
        $"{file} has the array {array}, which is left out because {why}.");

    public static Warning AssumedStepsFirst(string file, long steps, int environments) => new(
        WarningKind.AmbiguousAxes,
        Invariant($"{file} is read as {steps:N0} steps of {environments:N0} environments, so each state is followed ")
        + "by the next one along the first axis. If the arrays are [episode][step], swap their first two axes.");
}
