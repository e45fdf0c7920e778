namespace RGtd.Simulation;

/// <summary>Spells an experiment as the command that repeats it.</summary>
internal static class CommandLine
{
    public static string For(Experiment experiment, SettingGrid grid, Sampling sampling, long recordEvery)
    {
        string name = experiment.Problem!.Name;
        IEnumerable<(string Flag, IEnumerable<object> Values)> flags =
        [
            ("algorithm", grid.Algorithms),
            ("c", grid.C.Select(c => (object?)c ?? "auto")),
            .. grid.Parameters.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => (pair.Key, pair.Value.Cast<object>())),
            ("step-size", grid.StepSizes),
            ("step-ratio", grid.StepRatios.Cast<object>()),
            ("importance", grid.Importances.Select(importance => importance.ToName())),
            ("runs", [experiment.Runs]),
            ("steps", [experiment.Steps]),
            ("seed", [experiment.Seed]),
            ("sampling", [sampling.ToName()]),
            ("record-every", [recordEvery]),
        ];

        // A built-in's name carries its own flags; any other name is one word.
        string[] words = StandardProblems.Names.Contains(name.Split(" --")[0]) ? name.Split(' ') : [name];
        return string.Join(' ', words.Select(Quoted).Prepend("rgtd run").Concat(
            flags.Where(flag => flag.Values.Any()).Select(flag => $"--{flag.Flag} {Quoted(string.Join(',', flag.Values.Select(value => Invariant($"{value}"))))}")));
    }

    private static string Quoted(string word) =>
        word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || c is '.' or ',' or '-' or '+' or '_' or '/') ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
