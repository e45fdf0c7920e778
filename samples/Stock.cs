/// <summary>
/// A shop may order 10 units each day. It earns on what it sells, and pays for orders and for storage.
/// </summary>
[GtdProblem(Features = 88, Active = 8, Actions = 2, Discount = 0.95, TimeLimit = 100)]
internal static partial class Stock
{
    private static readonly TileCoder Tiles = new(low: [0], high: [30], tiles: 10, tilings: 8);

    private static void Encode(in double stock, Span<int> active) => Tiles.Encode([stock], active);

    private static double Start(Random random) => 30 * random.NextDouble();

    private static Outcome<double> Step(in double stock, int action, Random random)
    {
        double available = Math.Min(30, stock + (10 * action));
        double sold = Math.Min(available, 6 * random.NextDouble());
        double left = available - sold;
        return new(left, Reward: (2 * sold) - (10 * action) - (0.1 * left));
    }
}
