namespace RGtd.Cli;

/// <summary>Reads a job of release 1.2, which is the arguments of <c>run</c> and every file that those read.</summary>
internal static class FirstJobFormat
{
    public static Job Read(StoredValue json)
    {
        var flags = new FlagSet(new("run"));
        var files = json["files"].Members.ToDictionary(file => file.Key, file => file.Value.Bytes);
        var experiment = new ExperimentFlags(flags, new() { Packed = files });
        flags.ParseStored(json["arguments"].Texts);
        Job job = experiment.Read();

        // That release tuned nothing, and ran one algorithm unless it was told otherwise.
        SettingGrid given = job.Choices.Grid;
        bool namesNone = flags.Parsed.GetResult("--algorithm") is null && job.Rules.Length == 0;
        SettingGrid grid = given with
        {
            Algorithms = namesNone ? [] : given.Algorithms,
            StepSizes = [.. given.StepSizes.DefaultIfEmpty(Tuner.PaperStepSize)],
        };
        grid = grid.NeedsAutomaticC && grid.C.Count == 0 ? grid with { C = [null] } : grid;
        return job with { Choices = job.Choices with { Grid = grid } };
    }
}
