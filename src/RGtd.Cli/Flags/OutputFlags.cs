namespace RGtd.Cli;

/// <summary>The options that say where a result goes, and the one way by which it gets there.</summary>
/// <param name="files">What it writes to a folder; null if it has no report.</param>
internal sealed class OutputFlags(FlagSet flags, Terminal terminal, string? files = null)
{
    public const string OfExperiments = "results.json, runs.csv, curves.csv and report.html";

    private readonly Flag<bool> _json =
        flags.Switch("--json", "Prints one JSON object, and nothing else, on standard output.");
    private readonly Flag<string?>? _out =
        files is null ? null : flags.Text("--out", "folder", $"Where to write {files}.");
    private readonly Flag<string?>? _tables = files == OfExperiments ? flags.Text("--tables", "folder", "") : null;

    public string? Folder => _out?.Value;

    /// <summary>Where the Python package gets the data of an experiment for which no report is wanted.</summary>
    public string? Tables => _tables?.Value;

    /// <summary>Refuses, before any work is done, a folder that the report or a shard could not go to.</summary>
    public void Check(bool forShard = false)
    {
        string? folder = OutputPaths.Folder(_out!);
        if (forShard && folder is null)
        {
            throw new ArgumentException("--shard needs --out, the folder to write the shard to.");
        }

        if (!forShard && folder is not null)
        {
            ReportFolder.Announce(folder, hasTables: files == OfExperiments);
        }
    }

    /// <summary>Says what a command did that has no other result.</summary>
    public int Status(string note, JsonMap json)
    {
        terminal.Note(note);
        if (_json.Value)
        {
            terminal.Json(json);
        }

        return Tool.Done;
    }

    /// <summary>Says on standard error what was chosen for the user, since JSON is printed without the text.</summary>
    public void NoteChoices(string choices)
    {
        if (_json.Value && choices.Length > 0)
        {
            terminal.Note(choices);
        }
    }

    /// <summary>Prints a result and its warnings, and saves its report. Only what is asked for is worked out.</summary>
    public int Deliver(Func<JsonMap> json, Document document, NamedExperiment[]? experiments = null)
    {
        var keys = new Lazy<JsonMap>(json);
        if (_json.Value)
        {
            terminal.Json(keys.Value);
        }
        else
        {
            terminal.Line(DocumentText.Of(document));
        }

        // On a screen, the reasons of a verdict have just been read.
        bool showedReasons = terminal.IsOneScreen && !_json.Value;
        foreach (Finding warning in document.Warnings.Except(showedReasons ? document.Reasons : []))
        {
            terminal.Note($"warning: {warning.Code}: {warning.Message}");
        }

        if (Folder is { } folder)
        {
            ReportFolder.Save(folder, keys.Value, document, experiments);
            terminal.Note($"Wrote {Path.Combine(folder, "report.html")}, with the data beside it.");
        }

        return Tool.Done;
    }

    public int Deliver(ExperimentResult result, CancellationToken cancellation)
    {
        // They would be made when first read, but then without progress or a way to stop.
        result.Ranking.FreshRecords(terminal, cancellation);
        Document document = ExperimentDocument.Of(result);
        IEnumerable<BestSetting> tuned =
            result.Best.Where(best => result.Plan.TunedRules.Contains(best.Setting.Algorithm.Name));
        string choices = string.Join('\n', tuned.Select(best => $"chose: {Spelling.Of(best.Setting)}"));
        document.InTerminal(text => text.Paragraph(choices, Tone.Line));
        NoteChoices(choices);
        Deliver(new ExperimentJson(result).Results, document, [new("", result)]);
        if (Tables is { } folder)
        {
            ReportFolder.SaveTables(folder, result);
        }

        return result.Results.All(setting => setting.DivergedRuns == result.Runs) ? Tool.Diverged : Tool.Done;
    }

    /// <summary>Runs a share, unless the folder has it already.</summary>
    public int DeliverShard(Experiment experiment, Share share, CancellationToken cancellation)
    {
        bool ran = Shards.Run(experiment, share.Index, share.Count, Folder!, terminal, cancellation);
        string outcome = ran ? "was written to" : "was skipped: it is already finished in";
        var json = new JsonMap(JsonMap.Result("rgtd-shard-status"))
        {
            ["shard"] = share.Index,
            ["shards"] = share.Count,
            ["skipped"] = !ran,
        };
        return Status($"Shard {share.Index} of {share.Count} {outcome} {Folder}.", json);
    }
}
