using System.Text.Json;
using RGtd.Json;
using RGtd.Storage;

namespace RGtd.Simulation;

/// <summary>All that is known of an experiment before it runs. With the runs' records, it is all that a report needs.</summary>
internal sealed record Plan
{
    // Curves are thinned to this many points, so that memory does not grow with the steps. Averages use every record.
    private const int MostPoints = 400;

    public required string Problem { get; init; }

    /// <summary>A hash of the problem's numbers, which tells problems of the same name apart.</summary>
    public required string Fingerprint { get; init; }

    public required string Version { get; init; }

    /// <summary>The command line that repeats the experiment; empty for a simulator.</summary>
    public required string Command { get; init; }

    public required int FeatureCount { get; init; }

    public required double Discount { get; init; }

    public required int Runs { get; init; }

    public required long Steps { get; init; }

    public required long Seed { get; init; }

    public required Sampling Sampling { get; init; }

    public required long RecordEvery { get; init; }

    public required ImmutableArray<Metric> Metrics { get; init; }

    public required ImmutableArray<Setting> Settings { get; init; }

    /// <summary>The metrics at each setting's closed-form fixed point, as [setting][metric].</summary>
    public required double[][] References { get; init; }

    public required ImmutableArray<Warning> Warnings { get; init; }

    /// <summary>The steps of a curve's points, from 0 to the last.</summary>
    public long[] CurveSteps()
    {
        long spacing = RecordEvery * (((Steps - 1) / RecordEvery / MostPoints) + 1);
        return [.. Enumerable.Range(0, (int)((Steps - 1) / spacing) + 1).Select(point => point * spacing), Steps];
    }

    public static Plan Read(JsonElement json) => new()
    {
        Problem = json.GetProperty("problem").GetString()!,
        Fingerprint = json.GetProperty("problemSha256").GetString()!,
        Version = json.GetProperty("rgtdVersion").GetString()!,
        Command = json.GetProperty("command").GetString()!,
        FeatureCount = json.GetProperty("featureCount").GetInt32(),
        Discount = json.GetProperty("gamma").GetDouble(),
        Runs = (int)Guard.InRange(json.GetProperty("runs").GetInt32(), 1, int.MaxValue, "runs"),
        Steps = Guard.InRange(json.GetProperty("steps").GetInt64(), 1, Experiment.MostSteps, "steps"),
        Seed = json.GetProperty("seed").GetInt64(),
        Sampling = Enum.Parse<Sampling>(json.GetProperty("sampling").GetString()!, ignoreCase: true),
        RecordEvery = Guard.InRange(json.GetProperty("recordEvery").GetInt64(), 1, Experiment.MostSteps, "recordEvery"),
        Metrics = [.. json.GetProperty("metrics").EnumerateArray().Select(name => Enum.Parse<Metric>(name.GetString()!, ignoreCase: true))],
        Settings = [.. json.GetProperty("settings").EnumerateArray().Select(SealedJson.ReadSetting)],
        References = [.. json.GetProperty("references").EnumerateArray().Select(SealedJson.ReadNumbers)],
        Warnings = [.. json.GetProperty("warnings").EnumerateArray().Select((warning, i) => Warning.FromStored(json.TryGetProperty("warningCodes", out JsonElement codes) ? codes[i].GetString() : null, warning.GetString()!))],
    };

    /// <summary>Writes the members that say how to repeat the experiment.</summary>
    public void WriteHeading(Utf8JsonWriter json)
    {
        json.WriteString("rgtdVersion", Version);
        json.WriteString("problem", Problem);
        json.WriteString("problemSha256", Fingerprint);
        json.WriteNumber("featureCount", FeatureCount);
        json.WriteNumber("gamma", Discount);
        json.WriteNumber("runs", Runs);
        json.WriteNumber("steps", Steps);
        json.WriteNumber("seed", Seed);
        json.WriteString("sampling", Sampling.ToName());
        json.WriteNumber("recordEvery", RecordEvery);
        json.WriteString("command", Command);
    }

    public void Write(Utf8JsonWriter json)
    {
        WriteHeading(json);
        json.Strings("metrics", Metrics.Select(metric => metric.Key()));
        json.Objects("settings", Settings, json.Setting);
        json.List("references", References, values => json.Numbers(null, values));
        json.Strings("warnings", Warnings.Messages());
        json.Strings("warningCodes", Warnings.Codes());
    }
}
