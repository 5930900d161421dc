from concurrent.futures import ThreadPoolExecutor

from kombu import Connection


def connect(folder):
    return Connection(transport="roster_site.broker:Transport", transport_options={"folder": str(folder)})


def drain(folder):
    with connect(folder) as connection:
        channel = connection.channel()
        return [message.payload for message in iter(lambda: channel.basic_get("quick", no_ack=True), None)]


def fill(folder, count):
    with connect(folder) as connection:
        for number in range(count):
            connection.Producer().publish(number + 1, routing_key="quick")


def test_messages_keep_their_order_past_a_damaged_one(tmp_path):
    fill(tmp_path, 5)
    (tmp_path / "quick" / "0.message").touch()
    assert drain(tmp_path) == [1, 2, 3, 4, 5]
    assert list((tmp_path / "quick").iterdir()) == []


def test_rival_workers_get_each_message_once(tmp_path):
    fill(tmp_path, 200)
    with ThreadPoolExecutor(4) as pool:
        taken = [number for share in pool.map(drain, [tmp_path] * 4) for number in share]
    assert sorted(taken) == list(range(1, 201))
