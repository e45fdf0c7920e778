namespace RGtd.Simulation;

/// <summary>What an <see cref="Experiment"/> found.</summary>
public sealed partial class ExperimentResult
{
    /// <param name="plan">The experiment.</param>
    /// <param name="kernel">What ran it.</param>
    /// <param name="records">Its runs, as [setting][run].</param>
    /// <param name="repeat">Runs a setting again for its curves, where the records have none and the problem is at hand.</param>
    internal ExperimentResult(Plan plan, string kernel, RunRecord[][] records, Func<int, RunRecord[]>? repeat = null)
    {
        Plan = plan;
        Kernel = kernel;
        Results = [.. records.Select((runs, setting) => new SettingResult(plan, setting, runs, repeat))];
        Findings = [.. plan.Warnings, .. Catalogue.Gathered(Results.SelectMany(result => result.Warnings()), "settings")];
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
}
