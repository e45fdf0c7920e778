using System.Runtime.CompilerServices;
using RGtd.CompilerServices;
using RGtd.Simd;

namespace RGtd.Kernels;

/// <summary>
/// Runs the blocks of a bank on a shared stream. For a stretch of steps it has the kernel write what they share to a tape,
/// and then has each tile of blocks learn from it.
/// </summary>
internal sealed class TileRunner
{
    // A tile's weights and the tape should stay in the first-level cache together.
    private const int TapeBytes = 6 * 1024;
    private const int TileBytes = 24 * 1024;

    private readonly TileKernel _kernel;
    private readonly Precision _precision;
    private readonly NumberBuffer _tape;
    private readonly ActiveFeatures? _active;
    private readonly bool[] _rests;
    private readonly Channels _channels;
    private readonly int _tapeStride;
    private readonly int _mostBlocks;

    /// <param name="kernel">The rule's code.</param>
    /// <param name="algorithm">Any of the bank's algorithms.</param>
    /// <param name="featureCount">The number of features.</param>
    /// <param name="blockBytes">The size of one block.</param>
    /// <param name="isSparse">Whether it pays to skip zeros. The features must then lie in aligned buffers.</param>
    public TileRunner(TileKernel kernel, Algorithm algorithm, int featureCount, int blockBytes, bool isSparse)
    {
        _kernel = kernel;
        _precision = algorithm.Precision;
        _channels = algorithm.OneStep?.Channels ?? default;
        _tapeStride = kernel.TapedNumbers + (kernel.TapedVectors * featureCount);
        MostRows = Math.Clamp(TapeBytes / (sizeof(double) * Math.Max(1, _tapeStride)), 8, BatchReader.Capacity);
        _tape = new(MostRows * _tapeStride, _precision);
        _rests = new bool[kernel.CanRest ? MostRows : 0];
        _active = isSparse && kernel.CanSkipZeros ? new(MostRows, featureCount) : null;
        _mostBlocks = Math.Min(kernel.MostBlocks, BlocksThatFit(blockBytes, skipsZeros: _active is not null));
    }

    /// <summary>The most steps of one call.</summary>
    public int MostRows { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(in SweepCall steps, Recording recording)
    {
        var call = new TileCall
        {
            Steps = steps,
            Tape = ref Calls.Bytes(ref _tape.At(0)),
            TapeStride = _tapeStride,
            Active = _active,
            Rests = _rests,
            Recording = recording,
            Channels = _channels,
        };
        _kernel.Share(in call);
        FindRests((int)steps.Rows);
        if (_precision == Precision.Single)
        {
            _active?.Find<float>(in call, _kernel.TapedNumbers);
        }
        else
        {
            _active?.Find<double>(in call, _kernel.TapedNumbers);
        }

        for (int first = 0, size; first < steps.Blocks; first += size)
        {
            size = NextTile((int)steps.Blocks - first, _mostBlocks);
            _kernel.Learn(in call, first, size);
        }
    }

    private static int BlocksThatFit(int blockBytes, bool skipsZeros)
    {
        if (!KernelRegistry.HasManyRegisters)
        {
            return 2;
        }

        // The loops that skip zeros are longer, and with four blocks the JIT would stop inlining.
        if (skipsZeros)
        {
            return 3;
        }

        return 4 * blockBytes <= TileBytes ? 4 : 2;
    }

    /// <summary>The size of the next tile, such that the last ones are about as large as the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextTile(int blocksLeft, int most)
    {
        int tilesLeft = (blocksLeft + most - 1) / most;
        return (blocksLeft + tilesLeft - 1) / tilesLeft;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindRests(int rows)
    {
        int numbers = _kernel.TapedNumbers;
        for (int row = 0; row < Math.Min(rows, _rests.Length); row++)
        {
            bool allZero = true;
            for (int i = 0; i < numbers; i++)
            {
                allZero &= _tape[(row * _tapeStride) + i] == 0;
            }

            _rests[row] = allZero;
        }
    }
}
