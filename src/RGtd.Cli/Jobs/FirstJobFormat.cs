namespace RGtd.Cli;

/// <summary>Reads a job of release 1.2, which is the arguments of <c>run</c> and every file that those read.</summary>
internal static class FirstJobFormat
{
    public static Job Read(StoredValue json)
    {
        var command = new Command("run");
        var files = json["files"].Members.ToDictionary(file => file.Key, file => file.Value.Bytes);
        var flags = new ExperimentFlags(command, new() { Packed = files });

        ParseResult parsed = command.Parse(json["arguments"].Texts, new() { ResponseFileTokenReplacer = null });
        Job job = parsed.Errors is [var error, ..] ? throw new ArgumentException(error.Message) : flags.Read(parsed);

        // That release tuned nothing, and ran one algorithm unless it was told otherwise.
        SettingGrid given = job.Choices.Grid;
        SettingGrid grid = given with
        {
            Algorithms = parsed.GetResult("--algorithm") is null && job.Rules.Length == 0 ? [] : given.Algorithms,
            StepSizes = [.. given.StepSizes.DefaultIfEmpty(Tuner.PaperStepSize)],
        };
        grid = grid.NeedsAutomaticC && grid.C.Count == 0 ? grid with { C = [null] } : grid;
        return job with { Choices = job.Choices with { Grid = grid } };
    }
}
