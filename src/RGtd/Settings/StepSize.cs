using System.Globalization;
using System.Numerics;

namespace RGtd;

/// <summary>The step size α = scale / (k + offset)^power of update k, counted from 0.</summary>
public sealed record StepSize
{
    private StepSize(double scale, double offset, double power) => (Scale, Offset, Power) = (scale, offset, power);

    /// <summary>The numerator, which is α itself for a constant step size.</summary>
    public double Scale { get; }

    /// <summary>What is added to the number of the update.</summary>
    public double Offset { get; }

    /// <summary>How fast α decays; 0 for a constant step size.</summary>
    public double Power { get; }

    internal bool IsConstant => Power == 0;

    /// <summary>The same step size for every update.</summary>
    /// <exception cref="ArgumentException">The value is not positive and finite.</exception>
    public static StepSize Constant(double value) => new(Guard.Positive(value, "The step size"), 1, 0);

    /// <summary>α = scale / (k + offset)^power. The paper uses scale 1 and offset 30.</summary>
    /// <exception cref="ArgumentException">The scale or offset is not positive and finite, or the power is not in (0, 1].</exception>
    public static StepSize Decaying(double scale, double offset, double power = 1) => power is > 0 and <= 1
        ? new(Guard.Positive(scale, "The step size's scale"), Guard.Positive(offset, "The step size's offset"), power)
        : throw new ArgumentException(Invariant($"The step size's power is {power}. It must be above 0 and at most 1: past 1, learning stalls before it converges."));

    /// <summary>Reads <c>0.01</c>, <c>2^-5</c>, <c>1/(k+30)</c> or <c>0.5/(k+100)^0.75</c>.</summary>
    /// <exception cref="FormatException">The text has none of these forms.</exception>
    /// <exception cref="ArgumentException">A number is out of range.</exception>
    public static StepSize Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return text.Trim().Replace(" ", "", StringComparison.Ordinal).Split("/(k+") switch
        {
            [_] => Constant(Number(text)),
            [var scale, var rest] => rest.Split(')') switch
            {
                [var offset, ""] => Decaying(Number(scale), Number(offset)),
                [var offset, ['^', .. var power]] => Decaying(Number(scale), Number(offset), Number(power)),
                _ => throw Malformed(),
            },
            _ => throw Malformed(),
        };

        double Number(string part) => part.Split('^') switch
        {
            [var plain] => Plain(plain),
            [var root, var exponent] => Math.Pow(Plain(root), Plain(exponent)),
            _ => throw Malformed(),
        };

        double Plain(string part) => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : throw Malformed();

        FormatException Malformed() => new($"'{text}' is not a step size. Write it like 0.01, 2^-5, 1/(k+30) or 0.5/(k+100)^0.75.");
    }

    /// <summary>The step size of an update, counted from 0.</summary>
    public double At(long update) => IsConstant ? Scale : Scale / (Power == 1 ? update + Offset : Math.Pow(update + Offset, Power));

    /// <summary>The text that <see cref="Parse"/> reads back to an equal step size.</summary>
    public override string ToString() =>
        IsConstant ? Invariant($"{Scale}") : Power == 1 ? Invariant($"{Scale}/(k+{Offset})") : Invariant($"{Scale}/(k+{Offset})^{Power}");

    /// <summary><see cref="At"/> for consecutive updates, to the bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Fill(long first, Span<double> values)
    {
        int i = 0;
        for (; Power == 1 && i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (new Vector<double>(Scale) / (Vector<double>.Indices + new Vector<double>(first + i) + new Vector<double>(Offset))).CopyTo(values[i..]);
        }

        for (; i < values.Length; i++)
        {
            values[i] = At(first + i);
        }
    }
}
