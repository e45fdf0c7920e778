using System.Runtime.InteropServices;

namespace RGtd.Simulation;

/// <summary>A shard's file. Its runs are [setting][run], and those of targets [target][setting][run].</summary>
internal static class ShardJson
{
    public static JsonMap Of(Shard shard)
    {
        IEnumerable<IEnumerable<JsonMap>> Records(Func<RunRecord, RunRecord> part) =>
            shard.Records.Select(runs => runs.Select(run => Of(part(run))));
        var byKernel = shard.Kernels.Index().GroupBy(setting => setting.Item, setting => setting.Index);
        return new()
        {
            ["shard"] = shard.Share.Index,
            ["shards"] = shard.Share.Count,
            ["cutsRuns"] = shard.Share.CutsRuns,
            ["kernel"] = KernelInfo.Join(shard.Kernels),
            ["settingsByKernel"] = JsonMap.Of(byKernel, settings => settings.Key, settings => settings),
            ["experiment"] = PlanJson.Of(shard.Plan),
            ["records"] = Records(run => run),
            ["targetRecords"] = shard.Plan.KeepsTargets
                ? shard.Plan.Targets.Select((_, target) => Records(run => run.OfTarget(target)))
                : null,
        };
    }

    public static Shard Read(StoredValue json)
    {
        StoredValue[] ofTargets = json.Find("targetRecords")?.List(records => records) ?? [];
        Plan plan = PlanJson.Read(json["experiment"]) with { KeepsTargets = ofTargets.Length > 0 };
        Validator.CheckKeptSize(plan);
        var share =
            new Share(json["shard"].Int, json["shards"].Int) { CutsRuns = json.Find("cutsRuns")?.Flag ?? false };
        CheckFit(!plan.KeepsTargets || ofTargets.Length == plan.Targets.Length);

        RecordTable[] tables = ReadTables(json["records"], plan, share);
        RecordTable[][] parts =
            [.. ofTargets.Select((records, target) => ReadTables(records, plan.OfTarget(target), share))];
        foreach ((int setting, RecordTable table) in tables.Index())
        {
            table.Targets = Array.ConvertAll(parts, target => target[setting]);
        }

        return new(share, plan, ReadKernels(json, plan), Array.ConvertAll(tables, table => table.Records()));
    }

    /// <summary>The numbers are little-endian doubles in Base64, which keeps them short and exact.</summary>
    private static JsonMap Of(RunRecord run) => new()
    {
        ["outcome"] = run.Outcome,
        ["theta"] = MemoryMarshal.AsBytes(run.Weights).ToArray(),
        ["average"] = MemoryMarshal.AsBytes(run.Averages).ToArray(),
        ["curve"] = MemoryMarshal.AsBytes(run.Curve).ToArray(),
        ["kept"] = run.AllKept.IsEmpty ? null : MemoryMarshal.AsBytes(run.AllKept).ToArray(),
    };

    /// <summary>Up to release 1.1, one name stood for all settings.</summary>
    private static string[] ReadKernels(StoredValue json, Plan plan)
    {
        string[] kernels = [.. Enumerable.Repeat(json["kernel"].Text, plan.Settings.Length)];
        foreach ((string kernel, StoredValue settings) in json.Find("settingsByKernel")?.Members ?? [])
        {
            foreach (int setting in settings.List(place => place.Int))
            {
                kernels[Guard.InRange(setting, 0, kernels.Length - 1, "A kernel's setting")] = kernel;
            }
        }

        return kernels;
    }

    private static RecordTable[] ReadTables(StoredValue json, Plan plan, Share share)
    {
        StoredValue[][] records = json.List(runs => runs.List(run => run));
        CheckFit(records.Length == plan.Settings.Length);
        CheckFit(records.Index().All(setting => setting.Item.Length == share.RunsOf(setting.Index, plan).Count));
        return Array.ConvertAll(records, runs => ReadTable(runs, plan));
    }

    private static RecordTable ReadTable(StoredValue[] runs, Plan plan)
    {
        // No room is made for numbers that the file does not have.
        RunOutcome[] outcomes = Array.ConvertAll(runs, run => run["outcome"].As<RunOutcome>());
        int finished = Array.IndexOf(outcomes, RunOutcome.Finished);
        CheckFit(finished < 0 || runs[finished]["theta"].Bytes.Length == (long)plan.WeightCount * sizeof(double));
        RecordTable table = (finished < 0 ? plan with { KeepsWeights = false } : plan).NewTable(runs.Length);

        outcomes.CopyTo(table.Outcomes, 0);
        foreach ((int place, StoredValue run) in runs.Index())
        {
            if (outcomes[place] == RunOutcome.Finished)
            {
                Copy(run["theta"].Bytes, table.Weights(place));
                Copy(run["average"].Bytes, table.Averages(place));
            }

            // Before format 5, a run that diverged had no curve.
            if (outcomes[place] == RunOutcome.Finished || run["curve"].Bytes.Length > 0)
            {
                Copy(run["curve"].Bytes, table.Curve(place));
                Copy(run.Find("kept")?.Bytes ?? [], table.Kept(place));
            }
        }

        return table;
    }

    private static void Copy(byte[] bytes, Span<double> numbers)
    {
        CheckFit(bytes.Length == numbers.Length * sizeof(double));
        bytes.CopyTo(MemoryMarshal.AsBytes(numbers));
    }

    private static void CheckFit(bool condition)
    {
        if (!condition)
        {
            throw new ArgumentException("Its records do not fit its experiment.");
        }
    }
}
