namespace RGtd.Analysis;

/// <summary>Sizes past which dense linear algebra would take hours or all memory. docs/limits.md lists them.</summary>
internal static class Limits
{
    public const int States = 10_000;
    public const int Actions = 10_000;
    public const int Edges = 50_000_000;
    public const int ProblemFeatures = 2048;
    public const int LogFeatures = 1024;
}
