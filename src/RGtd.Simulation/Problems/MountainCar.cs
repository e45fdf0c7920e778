namespace RGtd.Simulation;

/// <summary>Sutton and Barto's example 10.1: a car must swing back and forth to get out of a valley.</summary>
[GtdProblem(Features = 648, Active = 8, Actions = 3, Discount = 1, TimeLimit = 5000)]
internal static partial class MountainCar
{
    public const string Name = "mountain-car";

    private static readonly TileCoder Tiles = new(low: [-1.2, -0.07], high: [0.5, 0.07], tiles: 8, tilings: 8);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Encode(in (double Position, double Velocity) car, Span<int> active) =>
        Tiles.Encode([car.Position, car.Velocity], active);

    private static (double, double) Start(Random random) => (-0.6 + (0.2 * random.NextDouble()), 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Outcome<(double, double)> Step(in (double Position, double Velocity) car, int action, Random random)
    {
        double push = (0.001 * (action - 1)) - (0.0025 * PortableMath.Cos(3 * car.Position));
        double velocity = Math.Clamp(car.Velocity + push, -0.07, 0.07);
        double position = car.Position + velocity;
        return new(position <= -1.2 ? (-1.2, 0) : (position, velocity), Reward: -1, Terminated: position >= 0.5);
    }
}
