using System.Text;
using HpcDg.Messages;

namespace HpcDg.Parallel;

/// <summary>Turns an error on some ranks into the same error on all, so that none waits for ever and the root reports it once.</summary>
internal static class Agreement
{
    extension(Communicator ranks)
    {
        /// <summary>Collective. Runs work that makes no collective call; if it fails anywhere, all ranks throw the lowest one's error.</summary>
        public T Together<T>(Func<T> work)
        {
            T result = default!;
            Exception? error = null;
            try
            {
                result = work();
            }
            catch (Exception caught) when (caught is InputException or RunFailedException)
            {
                error = caught;
            }

            Span<long> first = [error is null ? long.MaxValue : 2L * ranks.Rank + (error is InputException ? 0 : 1)];
            ranks.Reduce(first, Reduction.Min);
            if (first[0] == long.MaxValue) return result;
            string message = ranks.BroadcastText(error?.Message ?? "", from: (int)(first[0] / 2));
            throw first[0] % 2 == 0 ? new InputException(message) : new RunFailedException(message);
        }

        public void Together(Action work) => ranks.Together(() =>
        {
            work();
            return true;
        });

        /// <summary>Collective. The text of the rank with the lowest order, or of the root if none has one.</summary>
        public string FromFirst(long? order, Func<string> text)
        {
            long[] orders = ranks.GatherAll(order ?? long.MaxValue);
            int first = Array.IndexOf(orders, orders.Min());
            return ranks.BroadcastText(first == ranks.Rank ? text() : "", first);
        }

        public string BroadcastText(string text, int from = 0) => Encoding.UTF8.GetString(ranks.Broadcast(Encoding.UTF8.GetBytes(text), from));
    }
}
