using System.Text.Json.Serialization;

namespace RGtd.Storage;

/// <summary>The first two keys of every JSON object that a command prints.</summary>
internal abstract class ResultsJson(string format)
{
    [JsonPropertyOrder(-2)]
    public string Format { get; } = format;

    [JsonPropertyOrder(-2)]
    public int FormatVersion { get; } = ResultsFormat.Version;
}
