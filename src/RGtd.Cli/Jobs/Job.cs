namespace RGtd.Cli;

/// <summary>An experiment as a value that can be written and read back. It needs no other file.</summary>
/// <param name="Rules">The sources of the user's rules, which are loaded.</param>
/// <param name="Choices">The experiment on that problem, as it was asked for.</param>
internal sealed record Job(ProblemSource Problem, RuleSource[] Rules, Experiment Choices)
{
    private static readonly ChecksummedJson Format = new("rgtd-job", 2, "job");

    /// <summary>The experiment, with the command that its results record.</summary>
    public Experiment Experiment => Spelling.WithCommand(Choices, Problem.Words, Rules.Select(rule => rule.Path));

    /// <summary>Reads a job, and loads its rules.</summary>
    public static Job Load(string path) =>
        Format.Read(path, json => json.Find("arguments") is null ? Read(json) : FirstJobFormat.Read(json));

    public void Save(string path) => Format.Write(path, new()
    {
        ["problem"] = Problem.ToJson(),
        ["rules"] = Rules.Select(rule => new JsonMap { ["path"] = rule.Path, ["text"] = rule.Text }),
        ["grid"] = JsonMap.Of(GridOptions.Spell(Choices.Grid), list => list.Name, list => list.Text),
        ["gridByAlgorithm"] = SettingFlags.SpellOwnLists(Choices.Grid),
        ["tuned"] = Choices.Tuned?.Select(SettingJson.Of),
        ["experiment"] = JsonMap.Of(
            ExperimentFlags.Options.Where(option => option.Spell(Choices) != ""),
            option => option.Name,
            option => option.Spell(Choices)),
    });

    private static Job Read(StoredValue json)
    {
        ProblemSource problem = ProblemSource.Read(json["problem"]);
        RuleSource[] rules = json["rules"].List(rule => new RuleSource(rule["path"].Text, rule["text"].Text));
        RuleLoader.Load(rules);

        var grid = new SettingGrid { ByAlgorithm = SettingFlags.ReadOwnLists(json["gridByAlgorithm"].Texts) };
        foreach ((string name, StoredValue list) in json["grid"].Members)
        {
            grid = GridOptions.Named(name).Parse(list.Text)(grid);
        }

        ImmutableArray<Setting>? tuned = json.Find("tuned")?.List(SettingJson.Read).ToImmutableArray();
        var experiment = problem.Experiment with { Grid = grid, Tuned = tuned };
        foreach ((string name, StoredValue value) in json["experiment"].Members)
        {
            experiment = ExperimentFlags.Options.Single(option => option.Name == name).Parse(value.Text)(experiment);
        }

        return new(problem, rules, experiment);
    }
}
