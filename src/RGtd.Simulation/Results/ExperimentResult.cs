using System.Text.Json;
using RGtd.Json;

namespace RGtd.Simulation;

/// <summary>What an <see cref="Experiment"/> found.</summary>
public sealed class ExperimentResult
{
    internal ExperimentResult(Plan plan, string kernel, RunRecord[][] records)
    {
        (Plan, Kernel) = (plan, kernel);
        Results = [.. records.Select((runs, setting) => new SettingResult(plan, setting, runs))];
        Findings = [.. plan.Warnings, .. Results.SelectMany(result => result.Warnings())];
    }

    /// <summary>The name of the problem.</summary>
    public string Problem => Plan.Problem;

    /// <summary>The number of runs of each setting.</summary>
    public int Runs => Plan.Runs;

    /// <summary>The number of updates in a run.</summary>
    public long Steps => Plan.Steps;

    /// <summary>The kernel; the text starts with <c>specialized</c> or <c>generic</c>.</summary>
    public string Kernel { get; }

    /// <summary>The metrics that were recorded.</summary>
    public ImmutableArray<Metric> Metrics => Plan.Metrics;

    /// <summary>One result for each setting, in order.</summary>
    public ImmutableArray<SettingResult> Results { get; }

    /// <summary>What to know before trusting the results, in plain words.</summary>
    public ImmutableArray<string> Warnings => Findings.Messages();

    /// <summary>The permanent code of each warning, such as <c>RGTD401</c>, in the same order.</summary>
    public ImmutableArray<string> WarningCodes => Findings.Codes();

    internal ImmutableArray<Warning> Findings { get; }

    internal Plan Plan { get; }

    /// <summary>Writes the summaries as one JSON object, with all that it takes to repeat the experiment.</summary>
    public void WriteJson(Stream stream) => JsonWriting.Document(stream, "rgtd-results", WriteMembers);

    /// <summary>Writes results.json, runs.csv, curves.csv, report.html and its figures. No file is replaced until all are written.</summary>
    /// <exception cref="IOException">The folder cannot be written.</exception>
    public void Save(string directory) => ReportFolder.Save(directory, WriteJson, [("", this)], ExperimentPage.Of(this));

    internal void WriteMembers(Utf8JsonWriter json)
    {
        Plan.WriteHeading(json);
        json.Objects("results", Results, result =>
        {
            json.Setting(result.Setting);
            json.WriteString("kernel", Kernel);
            json.WriteNumber("diverged", result.DivergedRuns);
            json.Numbers("meanTheta", result.DivergedRuns == Runs ? null : result.MeanWeights);
            WriteSummaries(json, "final", result.Final);
            WriteSummaries(json, "average", result.Average);
            json.Object("closedForm", () => Metrics.ToList().ForEach(metric => json.Number(metric.Key(), result.AtFixedPoint(metric))));
        });
        json.Strings("warnings", Warnings);
        json.Strings("warningCodes", WarningCodes);
    }

    private void WriteSummaries(Utf8JsonWriter json, string name, Func<Metric, Summary?> summary)
    {
        if (summary(Metrics[0]) is null)
        {
            json.WriteNull(name);
            return;
        }

        json.Object(name, () => Metrics.ToList().ForEach(metric =>
            json.Object(metric.Key(), () => Array.ForEach(summary(metric)!.Fields, field => json.Number(field.Key, field.Value)))));
    }
}
