using System.Text;

namespace RGtd.Tests;

[TestClass]
public sealed class LogPassTests
{
    private const double Discount = 0.9;

    // Going from the hall earns 1 and leads to the yard. Staying there earns 2, and going from there earns 4.
    private const string Rooms = """
        s,a,r,sp,terminated,mu
        hall,go,1,yard,0,0.5
        yard,stay,2,yard,0,0.5
        yard,go,4,yard,1,0.5
        hall,stay,0,hall,0,0.5

        """;

    [TestMethod]
    public void OnePassSumsForSeveralPolicies()
    {
        using var scratch = new Scratch();
        string table = scratch.Write("target.csv", "room,stay,go\nhall,0.2,0.8\nyard,0.9,0.1\n");
        using LogFile file = LogFile.Open(scratch.Write("log.csv", Rooms), new() { TargetPolicy = table });
        var log = new CountedLog(file);
        Policy[] policies = [Policy.Target, Policy.Behavior];
        var kind = FormKind.WithoutTraces(Importance.All);

        var passes = new LogPasses(log, progress: null, default);
        PolicySums[] sums = PolicySums.Gather(passes, Discount, policies.Select(each => new SumRequest(each, [kind])));

        Assert.AreEqual(1, log.Readings);
        Column[] values = [.. sums.Select(each => each.Moments[kind].ToEquations(default).Limit)];
        Expect.Close(ValuesOf(goesFromHall: 0.8, goesFromYard: 0.1), values[0], 1e-12);
        Expect.Close(ValuesOf(goesFromHall: 0.5, goesFromYard: 0.5), values[1], 1e-12);
        Expect.Close([1.8, 1], sums.Select(each => each.Ratios.Spread.Largest), 1e-12);
    }

    [TestMethod]
    [DataRow("hall,jump", "line 4002, a: 'jump' is not an action of the policy table")]
    [DataRow("roof,go", "line 4002, s: 'roof' is not a state of the policy table")]
    public void AStepThatTheTargetLacksIsNamedByItsLine(string decision, string message)
    {
        using var scratch = new Scratch();
        string table = scratch.Write("target.csv", "room,stay,go\nhall,0.2,0.8\n");
        string sound = string.Concat(Enumerable.Repeat("hall,go,1,hall,0.5\n", 4000));
        string path = scratch.Write("log.csv", $"s,a,r,sp,mu\n{sound}{decision},1,hall,0.5\n{sound}");

        Expect.Refusal<InvalidDataException>(() => LogFile.Open(path, new() { TargetPolicy = table }), message);
    }

    [TestMethod]
    public void TheFirstPassSumsForEveryTraceThatWillBeAskedFor()
    {
        TransitionLog rows = TransitionLog.FromBatch(3, new RandomRows(3, 300).Batch());
        var grid = new SettingGrid { Algorithms = ["td", "etd"], TraceDecays = [0.3, 0.8] };
        grid = grid with { StepSizes = [StepSize.Constant(0.001)] };
        Algorithm[] algorithms = [.. grid.Expand().Select(setting => setting.Algorithm)];

        var solved = new CountedLog(rows);
        var options = new SolveOptions { TraceDecay = 0.5, Compared = algorithms };
        ClosedForm atOnce = Solver.SolveLog(solved, Discount, options).ClosedForm;
        var askedLater = new CountedLog(rows);
        ClosedForm oneByOne = Solver.SolveLog(askedLater, Discount).ClosedForm;
        Array.ForEach(algorithms, each => Expect.Close(oneByOne.FixedPoint(each), atOnce.FixedPoint(each), 0));
        var learned = new CountedLog(rows);
        LearnReport report = LogLearner.Learn(learned, Discount, new() { Grid = grid });

        Assert.AreEqual((1, 5, 2), (solved.Readings, askedLater.Readings, learned.Readings));
        Assert.IsTrue(report.Results.All(result => result.Distance > 0));
    }

    [TestMethod]
    public void AResultGivesOtherTracesAfterItsLogIsDisposed()
    {
        ClosedForm form;
        using (var text = new MemoryStream(Encoding.UTF8.GetBytes("episode,s,r,done\n0,0,1,0\n0,0,3,1\n")))
        using (LogFile log = LogFile.FromStream(text, "log"))
        {
            form = Solver.SolveLog(log, Discount).ClosedForm;
        }

        // At λ = 1 a state's value is the mean of the returns from its visits.
        Expect.Close([(1 + (Discount * 3) + 3) / 2], form.FixedPoint(Td(1)), 1e-12);
    }

    private static Algorithm Td(double traceDecay) =>
        new SettingGrid { Algorithms = ["td"], TraceDecays = [traceDecay], StepSizes = [StepSize.Constant(1)] }
            .Expand()[0].Algorithm;

    /// <summary>The Bellman equations of the two rooms, solved by hand.</summary>
    private static double[] ValuesOf(double goesFromHall, double goesFromYard)
    {
        double yard = ((4 * goesFromYard) + (2 * (1 - goesFromYard))) / (1 - (Discount * (1 - goesFromYard)));
        double hall = goesFromHall * (1 + (Discount * yard)) / (1 - (Discount * (1 - goesFromHall)));
        return [hall, yard];
    }

    private sealed class CountedLog(TransitionLog log) : TransitionLog
    {
        public int Readings { get; private set; }

        internal override FeatureMap Features => log.Features;

        internal override Transitions Transitions => log.Transitions;

        internal override IEnumerable<StepBatch> Batches(PassOrder order, Func<StepBatch> emptyBatch)
        {
            Readings++;
            return log.Batches(order, emptyBatch);
        }
    }
}
