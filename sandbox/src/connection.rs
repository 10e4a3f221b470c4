//! A listener whose handlers can cut their own connection, which HTTP has no way to express.

use std::{io, net::Shutdown, sync::Arc};

use axum::{
    extract::connect_info::Connected,
    serve::{IncomingStream, Listener},
};
use tokio::net::{TcpListener, TcpStream};

pub struct CuttableListener(pub TcpListener);

#[derive(Clone, Debug)]
pub struct Connection(Arc<std::net::TcpStream>);

impl Connection {
    pub fn cut(&self) {
        if let Err(error) = self.0.shutdown(Shutdown::Both) {
            tracing::debug!(%error, "the connection was already closed");
        }
    }
}

impl Listener for CuttableListener {
    type Io = TcpStream;
    type Addr = Connection;

    async fn accept(&mut self) -> (TcpStream, Connection) {
        loop {
            match with_second_handle(Listener::accept(&mut self.0).await.0) {
                Ok(accepted) => return accepted,
                Err(error) => tracing::warn!(%error, "the sandbox could not take a connection"),
            }
        }
    }

    fn local_addr(&self) -> io::Result<Connection> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

impl Connected<IncomingStream<'_, CuttableListener>> for Connection {
    fn connect_info(stream: IncomingStream<'_, CuttableListener>) -> Self {
        stream.remote_addr().clone()
    }
}

fn with_second_handle(stream: TcpStream) -> io::Result<(TcpStream, Connection)> {
    let stream = stream.into_std()?;
    let connection = Connection(Arc::new(stream.try_clone()?));
    Ok((TcpStream::from_std(stream)?, connection))
}
