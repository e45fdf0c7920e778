namespace RGtd.Cli;

/// <summary>
/// On a small log, most of the time goes to compiling. So another core compiles the linear algebra and the learners, by
/// working on made-up rows, while this one compiles the command line and the readers.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] args)
    {
        ThreadStart? rehearsal = args switch
        {
            ["learn", ..] => Learn,
            ["rank", ..] => Rank,
            ["solve", ..] => Solve,
            _ => null,
        };
        if (rehearsal is not null && Environment.ProcessorCount > 1)
        {
            new Thread(rehearsal) { IsBackground = true }.Start();
        }
    }

    private static void Rank() => Ranker.Rank(new MadeUpLog(), discount: 0.5, new() { Threads = 1 });

    private static void Learn() => LogLearner.Learn(MadeUpRows(), discount: 0, new() { Epochs = 1 });

    private static void Solve()
    {
        Solution solution = Solver.SolveLog(MadeUpRows(), discount: 0.5);
        var output = new SolveOutput([solution], log: null, new());
        var document = new Document("");
        new SolveDocument(document, output).Add(withTheory: false, CancellationToken.None);
        DocumentText.Of(document);
        SolveJson.Of(output).WriteTo(Stream.Null);
    }

    /// <summary>Enough episodes for an interval.</summary>
    private static TransitionLog MadeUpRows()
    {
        const int Rows = 12;
        static T[] Repeated<T>(params T[] two) => [.. Enumerable.Repeat(two, Rows / 2).SelectMany(rows => rows)];
        var rows = new TransitionBatch(Repeated(1.0, 0, 0, 1), Repeated(1.0, 1), nextFeatures: new double[2 * Rows])
        {
            TargetProbabilities = Repeated(1, 0.5),
            BehaviorProbabilities = Repeated(1.0, 1),
        };
        return TransitionLog.FromBatch(2, rows, episodeStarts: Repeated(true, true));
    }

    /// <summary>Episodes of two steps, each in a state of its own.</summary>
    private sealed class MadeUpLog : CandidateLog
    {
        private static readonly int[] Rows = [.. Enumerable.Range(0, 120)];

        internal override DecisionTable Table { get; } = new(
            Array.ConvertAll(Rows, row => new Decision(0, row % 3, row % 2 == 0 ? row + 1 : -1, row / 2, row % 2 == 0)),
            new([new("x", Array.ConvertAll(Rows, row => Math.Sqrt(row)))]),
            Actions: ["a"],
            Candidates: [new("a", new([1], 1, 1), new int[Rows.Length])]);
    }
}
