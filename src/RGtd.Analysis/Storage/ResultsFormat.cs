namespace RGtd.Storage;

/// <summary>What all results have in common, whether as JSON, CSV or a page.</summary>
internal static class ResultsFormat
{
    public const int Version = 1;
}
