using System.Text;

namespace RGtd.Tests;

/// <summary>Logs of customers who join at different times, and leave after two steps.</summary>
[TestClass]
public sealed class CalendarLogTests
{
    // The first 40 customers earn 10 at each step, and the 120 who join later earn 2. Nothing is discounted.
    private const double ValueOfTheFirst = 20;
    private const double ValueOfAll = ((40 * 20) + (120 * 4)) / 160.0;

    [TestMethod]
    [DataRow("time", 20_230_101)]
    [DataRow("clock", 1)]
    public void OnAClockEveryCustomerStarts(string role, int firstDay)
    {
        StartValue start = Solve(firstDay, new() { [role] = "day", ["terminated"] = "left" }).StartValue!;
        Assert.AreEqual(ValueOfAll, start.Estimate, 0.01 * ValueOfAll);
        Assert.IsTrue(start.Trusted, string.Concat(start.Reasons));
    }

    [TestMethod]
    public void MostCustomersAreLeftOutOnlyIfTheUserSaysSo()
    {
        Dictionary<string, string> columns = new() { ["time"] = "day", ["terminated"] = "left" };
        Expect.Refusal<InvalidDataException>(() => Solve(firstDay: 1, columns), "120 of 160", "--column clock=day");
        Assert.AreEqual(ValueOfTheFirst, Solve(firstDay: 1, columns, accepted: "RGTD122").StartValue!.Estimate,
            0.01 * ValueOfTheFirst);
    }

    [TestMethod]
    public void CustomersWhoLeftLaterDoNotHideThoseWhoWereCutOff()
    {
        const string CutOff = "extra,1,rich-new,10,0\nextra,2,rich-old,10,0\n";
        Solution solution =
            Solve(firstDay: 1, new() { ["time"] = "day", ["terminated"] = "left" }, CutOff, accepted: "RGTD122");
        Assert.AreEqual(1, solution.StartValue!.Checks!.CutOffEpisodes);
    }

    [TestMethod]
    public void ALogMustSayHowItsEpisodesEnd() => Expect.Refusal<InvalidDataException>(
        () => Solve(firstDay: 1, new() { ["clock"] = "day" }), "--column terminated=left", "--episode-end truncated");

    private static Solution Solve(
        int firstDay, Dictionary<string, string> columns, string moreRows = "", params string[] accepted)
    {
        IEnumerable<string> customers =
            from customer in Enumerable.Range(0, 160)
            let day = firstDay + (10 * (customer / 40))
            let kind = customer < 40 ? "rich" : "poor"
            let reward = customer < 40 ? 10 : 2
            select Invariant($"{customer},{day},{kind}-new,{reward},0\n{customer},{day + 1},{kind}-old,{reward},1\n");
        byte[] table = Encoding.UTF8.GetBytes("episode,day,state,reward,left\n" + string.Concat(customers) + moreRows);
        var options = new LogOptions { Columns = columns, OnPolicy = true, Accepted = accepted };
        using LogFile log = LogFile.FromStream(new MemoryStream(table), "log", options);
        return Solver.SolveLog(log, discount: 1);
    }
}
